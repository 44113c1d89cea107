// Reads a job. For each [[operation]]:
//
// 1. Declare the settings of a toolpath afresh. Their names are the keys that a job may have.
// 2. Store the keys from the top of the file that the operation does not replace and has a use for.
// 3. Store the operation's own keys, and check all together as the command `toolpath` does.

#include <algorithm>
#include <array>
#include <numeric>

#include "io/job/toml_table.hpp"
#include "phspline/io/job.hpp"
#include "phspline/io/settings.hpp"

namespace phspline::io {

using namespace detail;

namespace {

/// A key of an operation also replaces a default that says the same thing in another way.
constexpr std::array<std::array<std::string_view, 2>, 2> rival_keys{
    {{"passes", "pass-depth"}, {"tabs", "tab-spacing"}}};

/// A key that is further than this many edits from every known one gets no suggestion.
constexpr std::size_t most_typing_errors = 2;

/// The fewest insertions, deletions and changes of a letter that turn one into the other.
std::size_t edit_distance(std::string_view first, std::string_view second) {
  std::vector<std::size_t> row(second.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (const char letter : first) {
    std::size_t diagonal = row[0]++;
    for (std::size_t j = 1; j < row.size(); ++j) {
      const std::size_t changed = diagonal + (letter == second[j - 1] ? 0 : 1);
      diagonal = std::exchange(row[j], std::min({changed, row[j] + 1, row[j - 1] + 1}));
    }
  }
  return row.back();
}

const TomlEntry* entry_named(const TomlTable& table, std::string_view key) {
  const auto found = std::find_if(table.entries.begin(), table.entries.end(),
                                  [&](const TomlEntry& entry) { return entry.key == key; });
  return found == table.entries.end() ? nullptr : &*found;
}

/// Messages name settings by their flags, and a job names them without the dashes.
std::string with_keys_for_flags(std::string message) {
  for (std::size_t at = 0; (at = message.find("--", at)) != std::string::npos;)
    message.erase(at, 2);
  return message;
}

/// The keys that stand for a setting such as "--colour,--color". The first is its own.
std::vector<std::string> keys_of(const Setting& setting) {
  return values::split_at_commas(with_keys_for_flags(setting.name));
}

/// The keys of one operation, and where their values go.
class OperationKeys {
 public:
  explicit OperationKeys(const Text& text) : text_(text) {
    settings_.required("--input", input, values::text("FILE"), "");
    settings_.optional("--name", name, values::text("NAME"), "");
    toolpath.declare(settings_);
  }

  void store(const TomlEntry& entry) {
    const Setting& setting = setting_for(entry);
    try {
      // An empty list undoes a default.
      if (!setting.may_repeat || !entry.text.empty()) setting.store(entry.text);
    } catch (const InvalidArgument& error) {
      text_.fail(entry.line, entry.key + ": " + error.what());
    }
    stored_.push_back(setting.name);
  }

  /// Refuses a key that is unknown or repeated, and gives each other its setting's own spelling.
  void settle_spelling(TomlTable& table) const {
    for (TomlEntry& entry : table.entries) {
      entry.key = keys_of(setting_for(entry)).front();
      if (entry_named(table, entry.key) != &entry)
        text_.fail(entry.line, "the key " + entry.key + " is given twice");
    }
  }

  void check_complete(std::size_t line) const {
    for (const Setting& setting : settings_.list()) {
      if (setting.is_required && std::count(stored_.begin(), stored_.end(), setting.name) == 0)
        text_.fail(line, "the operation needs the key " + setting.name.substr(2));
    }
  }

  std::string input;
  std::string name;
  ToolpathSettings toolpath;

 private:
  [[nodiscard]] const Setting& setting_for(const TomlEntry& entry) const {
    std::string suggestion;
    std::size_t fewest_errors = most_typing_errors + 1;
    for (const Setting& setting : settings_.list()) {
      for (const std::string& key : keys_of(setting)) {
        const std::size_t errors = edit_distance(lower_case(entry.key), key);
        if (errors == 0) return setting;
        if (errors >= fewest_errors) continue;
        fewest_errors = errors;
        suggestion = "; did you mean \"" + key + "\"?";
      }
    }
    text_.fail(entry.line, "there is no key \"" + entry.key + "\"" + suggestion);
  }

  const Text& text_;
  Settings settings_;
  std::vector<std::string> stored_;
};

class JobReader {
 public:
  JobReader(const File& file, std::filesystem::path folder)
      : text_(file), top_(read_toml(text_)), folder_(std::move(folder)), name_(file.name) {}

  Job read() && {
    OperationKeys defaults(text_);
    defaults.settle_spelling(top_);
    for (TomlTable& table : top_.tables) {
      const TomlTable& stray = table.tables.empty() ? table : table.tables.front();
      if (lower_case(stray.key) != "operation" || &stray != &table)
        text_.fail(stray.line,
                   "there is no table \"" + stray.key + "\"; a job has only [[operation]]");
      defaults.settle_spelling(table);
    }
    // A default is checked even if no operation takes it.
    for (const TomlEntry& entry : top_.entries) defaults.store(entry);
    if (top_.tables.empty()) text_.fail(0, "there is no [[operation]]");
    Job job;
    for (const TomlTable& table : top_.tables) {
      Job single = read_operation(table);
      job.operations.push_back(std::move(single.operations.front()));
      job.program = std::move(single.program);
      job.acceleration = single.acceleration;
    }
    job.file = name_;
    job.program.title =
        defaults.name.empty() ? name_of_path(path_of_name(name_).filename()) : defaults.name;
    job.program.effort = writer_effort(job);
    for (const JobOperation& operation : job.operations) {
      if (operation.loading.threads == Threads::none) job.program.threads = Threads::none;
    }
    return job;
  }

 private:
  /// The writer has one effort for the whole program: the highest that any operation asks for.
  static Effort writer_effort(const Job& job) {
    const bool are_all_fast = std::all_of(job.operations.begin(), job.operations.end(),
                                          [](const JobOperation& operation) {
                                            return operation.loading.curves.effort == Effort::fast;
                                          });
    return are_all_fast ? Effort::fast : Effort::best;
  }

  static bool is_replaced(const TomlEntry& inherited, const TomlTable& table) {
    const auto has_rival = [&](const std::array<std::string_view, 2>& pair) {
      return (inherited.key == pair[0] && entry_named(table, pair[1]) != nullptr) ||
             (inherited.key == pair[1] && entry_named(table, pair[0]) != nullptr);
    };
    return entry_named(table, inherited.key) != nullptr ||
           std::any_of(rival_keys.begin(), rival_keys.end(), has_rival);
  }

  /// The operation's own entry, or else the default.
  [[nodiscard]] const TomlEntry* entry_for(const TomlTable& table, std::string_view key) const {
    const TomlEntry* own = entry_named(table, key);
    return own != nullptr ? own : entry_named(top_, key);
  }

  /// A default size of tabs is of no use to a profile that has none.
  [[nodiscard]] bool is_idle_tab_size(const TomlEntry& inherited, const TomlTable& table) const {
    if (inherited.key != "tab-width" && inherited.key != "tab-height") return false;
    for (const std::string_view key : {"tabs", "tab-spacing", "tab-at"}) {
      const TomlEntry* entry = entry_for(table, key);
      if (entry != nullptr && !entry->text.empty() && entry->text != "0" &&
          (entry == entry_named(table, key) || !is_replaced(*entry, table)))
        return false;
    }
    return true;
  }

  void store_keys(const TomlTable& table, OperationKeys& keys) const {
    for (const TomlEntry& entry : table.entries) {
      if (keys.toolpath.is_for_whole_job("--" + entry.key)) {
        text_.fail(
            entry.line,
            entry.key + " is for the whole job, so it belongs above the first [[operation]]");
      }
      keys.store(entry);
    }
    // Which defaults apply depends on the kind of operation, which may be a default itself.
    if (const TomlEntry* kind = entry_for(table, "op")) keys.store(*kind);
    for (const TomlEntry& entry : top_.entries) {
      if (entry.key != "name" && !is_replaced(entry, table) && !is_idle_tab_size(entry, table) &&
          keys.toolpath.applies_to("--" + entry.key, keys.toolpath.operation()))
        keys.store(entry);
    }
    keys.check_complete(table.line);
  }

  [[nodiscard]] Job read_operation(const TomlTable& table) const {
    OperationKeys keys(text_);
    store_keys(table, keys);
    std::size_t line = table.line;
    try {
      Job job = keys.toolpath.to_job(folder_);
      JobOperation& operation = job.operations.front();
      operation.name = keys.name;
      operation.line = table.line;
      line = entry_for(table, "input")->line;
      operation.input = load_file(folder_ / path_of_name(keys.input));
      return job;
    } catch (const InvalidArgument& error) {
      text_.fail(line, with_keys_for_flags(error.what()));
    } catch (const FileError& error) {
      text_.fail(line, error.what());
    }
  }

  Text text_;
  TomlTable top_;
  std::filesystem::path folder_;
  std::string name_;
};

}  // namespace

Job read_job(const File& file, const std::filesystem::path& folder) {
  return JobReader(file, folder).read();
}

Job load_job(const std::filesystem::path& path) {
  return read_job(load_file(path), path.parent_path());
}

}  // namespace phspline::io
