#include "io/text/json.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <iterator>

#include <fmt/format.h>
#include <nlohmann/json.hpp>
#include "io/text/number_reader.hpp"

namespace phspline::io::detail {

namespace {

/// An iterator whose copies share one position, which tells how far the parser has read.
struct SharedCursor {
  // NOLINTBEGIN(readability-identifier-naming): the names that the standard requires
  using iterator_category = std::input_iterator_tag;
  using value_type = char;
  using difference_type = std::ptrdiff_t;
  using pointer = const char*;
  using reference = const char&;
  // NOLINTEND(readability-identifier-naming)

  const char** position;

  const char& operator*() const { return **position; }
  SharedCursor& operator++() {
    ++*position;
    return *this;
  }
  bool operator==(const SharedCursor& other) const { return *position == *other.position; }
};

}  // namespace

/// Receives the events of nlohmann's SAX parser.
class JsonDocument::Builder {
 public:
  explicit Builder(JsonDocument& document)
      : document_(document), position_(document.text_.view().data()) {}

  void parse() {
    const char* end = position_ + document_.text_.view().size();
    nlohmann::json::sax_parse(SharedCursor{&position_}, SharedCursor{&end}, this);
  }

  bool null() { return add(Type::null, 0); }
  bool boolean(bool value) { return add(Type::boolean, value ? 1 : 0); }
  bool number_integer(std::int64_t value) { return add(Type::number, static_cast<double>(value)); }
  bool number_unsigned(std::uint64_t value) {
    return add(Type::number, static_cast<double>(value));
  }
  bool number_float(double value, const std::string& /*text*/) { return add(Type::number, value); }
  bool binary(const nlohmann::json::binary_t& /*value*/) { return null(); }
  bool key(const std::string& value) { return string(value); }
  bool start_object(std::size_t /*size*/) { return open(Type::object); }
  bool start_array(std::size_t /*size*/) { return open(Type::array); }
  bool end_object() { return end_array(); }

  bool string(const std::string& value) {
    add(Type::string, static_cast<double>(document_.strings_.size()));
    document_.strings_.append(value).push_back('\0');
    return true;
  }

  bool end_array() {
    document_.nodes_[open_.back()].payload = static_cast<double>(document_.nodes_.size());
    open_.pop_back();
    return true;
  }

  bool parse_error(std::size_t /*position*/, const std::string& token,
                   const nlohmann::json::exception& error) const {
    constexpr int number_overflow = 406;
    const bool is_cut_short = offset() + 1 >= document_.text_.view().size() && !open_.empty();
    fail(error.id == number_overflow ? "the number " + quote(token) + " is not finite"
         : is_cut_short
             ? "the JSON ends too early"
             : "this is not valid JSON, at " +
                   quote(token.substr(token.size() - std::min<std::size_t>(token.size(), 30))));
  }

 private:
  [[nodiscard]] std::size_t offset() const {
    return static_cast<std::size_t>(
        std::max<std::ptrdiff_t>(position_ - document_.text_.view().data() - 1, 0));
  }

  [[noreturn]] void fail(const std::string& cause) const {
    document_.text_.fail(document_.text_.line_at(offset()), cause);
  }

  bool add(Type type, double payload) {
    constexpr std::uint64_t offset_bits = (std::uint64_t{1} << 56U) - 1;
    document_.nodes_.push_back({payload, offset() & offset_bits, type});
    return true;
  }

  bool open(Type type) {
    if (open_.size() == max_depth)
      fail(fmt::format("the JSON is nested deeper than the limit of {}", max_depth));
    open_.push_back(document_.nodes_.size());
    return add(type, 0);
  }

  JsonDocument& document_;
  const char* position_;
  std::vector<std::size_t> open_;
};

JsonDocument::JsonDocument(const Text& text) : text_(text) {
  Builder(*this).parse();
}

std::size_t JsonDocument::after(std::size_t index) const {
  const Node& node = nodes_[index];
  return node.type >= Type::array ? static_cast<std::size_t>(node.payload) : index + 1;
}

JsonValue::Iterator& JsonValue::Iterator::operator++() {
  index_ = document_->after(index_);
  return *this;
}

bool JsonValue::is(Type type) const {
  return document_->nodes_[index_].type == type;
}

void JsonValue::expect(Type type) const {
  static constexpr std::array<std::string_view, 6> names{"null",     "true or false", "a number",
                                                         "a string", "a list",        "an object"};
  if (is(type)) return;
  fail(fmt::format("{} stands where {} should",
                   names.at(static_cast<std::size_t>(document_->nodes_[index_].type)),
                   names.at(static_cast<std::size_t>(type))));
}

bool JsonValue::boolean() const {
  expect(Type::boolean);
  return document_->nodes_[index_].payload != 0;
}

double JsonValue::number() const {
  expect(Type::number);
  return document_->nodes_[index_].payload;
}

std::size_t JsonValue::whole_number() const {
  const double value = number();
  if (value < 0 || value > 0x1p53 || value != std::floor(value))
    fail(fmt::format("{} stands where a whole number should", value));
  return saturated_count(value);
}

std::string_view JsonValue::string() const {
  expect(Type::string);
  return &document_->strings_[static_cast<std::size_t>(document_->nodes_[index_].payload)];
}

JsonValue::Iterator JsonValue::begin() const {
  expect(Type::array);
  return {*document_, index_ + 1};
}

JsonValue::Iterator JsonValue::end() const {
  return {*document_, document_->after(index_)};
}

std::size_t JsonValue::size() const {
  std::size_t count = 0;
  for (Iterator element = begin(); element != end(); ++element) ++count;
  return count;
}

std::optional<JsonValue> JsonValue::find(std::string_view key) const {
  expect(Type::object);
  for (std::size_t i = index_ + 1; i < document_->after(index_); i = document_->after(i + 1)) {
    if (Value(*document_, i).string() == key) return Value(*document_, i + 1);
  }
  return std::nullopt;
}

JsonValue JsonValue::operator[](std::string_view key) const {
  const std::optional<Value> member = find(key);
  if (!member) fail(fmt::format("the key \"{}\" is missing", key));
  return *member;
}

void JsonValue::fail(const std::string& cause) const {
  const Text& text = document_->text_;
  text.fail(text.line_at(static_cast<std::size_t>(document_->nodes_[index_].offset)), cause);
}

}  // namespace phspline::io::detail
