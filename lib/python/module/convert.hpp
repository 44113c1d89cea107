#pragma once

#include <initializer_list>
#include <optional>
#include <set>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include <pybind11/pybind11.h>

#include "phspline/curve/contour.hpp"
#include "phspline/error.hpp"
#include "phspline/io/settings.hpp"
#include "phspline/warning.hpp"

// Values on their way between Python and the library. Arrays cross by the buffer protocol, so the
// module does not depend on NumPy's version.

namespace phspline::python {

namespace py = pybind11;

/// Lets go of the interpreter's lock for as long as it lives.
class ReleasedLock {
 public:
  ReleasedLock() : thread_(PyEval_SaveThread()) {}
  ReleasedLock(const ReleasedLock&) = delete;
  ReleasedLock& operator=(const ReleasedLock&) = delete;
  ~ReleasedLock();

 private:
  PyThreadState* thread_;
};

/// Runs `work`, which must touch no Python object, while other Python threads may run.
template <typename Work>
auto without_lock(const Work& work) {
  const ReleasedLock released;
  return work();
}

// From Python. Arrays must be contiguous and of float64. They are copied, so that another thread
// cannot change them after the library has checked them.

[[nodiscard]] std::vector<double> numbers_from(py::handle array);
[[nodiscard]] std::vector<Point> points_from(py::handle array);
[[nodiscard]] Point point_from(py::handle array);
[[nodiscard]] std::vector<Contour> contours_from(py::handle list);

/// The options of a call, by name. Each `read` leaves its target as it is for `None`.
/// @throws InvalidArgument, naming the option, for a value of the wrong kind.
class Keywords {
 public:
  explicit Keywords(py::dict values) : values_(std::move(values)) {}

  /// The option's value, which is `None` if it was not given.
  [[nodiscard]] py::handle operator[](const char* name) const;
  [[nodiscard]] double number(const char* name) const;
  [[nodiscard]] bool flag(const char* name) const;
  [[nodiscard]] Point point(const char* name) const { return point_from((*this)[name]); }

  void read(const char* name, bool& target) const;
  void read(const char* name, double& target) const;
  void read(const char* name, std::optional<double>& target) const;
  void read(const char* name, std::optional<Vector>& target) const;
  void read(const char* name, std::vector<double>& target) const;
  void read(const char* name, std::vector<Vector>& target) const;
  void read(const char* name, std::vector<std::size_t>& target) const;

  /// For a choice. `words` stand for the enumerators, in their order.
  template <typename Enum>
  void read(const char* name, Enum& target, std::initializer_list<std::string_view> words) const {
    if (const auto index = choice(name, words)) target = static_cast<Enum>(*index);
  }

  [[nodiscard]] std::optional<std::size_t> choice(
      const char* name, std::initializer_list<std::string_view> words) const;

  /// For a degree, which is 3 or 5.
  [[nodiscard]] bool asks_for_quintics(const char* name) const {
    return choice(name, {"3", "5"}) == 1U;
  }

  /// Stores each option that has not been asked for in the setting of its name, with dashes for
  /// underscores. So the module lists only arrays, and what the library has no setting for.
  void store_the_rest(const io::Settings& settings) const;

 private:
  [[nodiscard]] std::string text_for(const io::Setting& setting, const char* name) const;
  [[noreturn]] void refuse(const char* name, const std::string& wanted) const;

  py::dict values_;
  mutable std::set<std::string> asked_for_;
};

// To Python.

/// A new NumPy array of float64, for the library to fill. With 0 columns it has one dimension.
class NewArray {
 public:
  NewArray(std::size_t rows, std::size_t columns);

  /// With a row for each `Row`, which must consist of doubles.
  template <typename Row>
  [[nodiscard]] static NewArray of(std::size_t rows) {
    return {rows, sizeof(Row) / sizeof(double)};
  }

  template <typename Row = double>
  [[nodiscard]] std::span<Row> rows() const {
    return {static_cast<Row*>(data_), rows_};
  }
  [[nodiscard]] const py::object& object() const { return array_; }

 private:
  py::object array_;
  void* data_ = nullptr;
  std::size_t rows_;
};

inline py::object to_python(py::object value) {
  return value;
}
py::object to_python(bool value);
py::object to_python(double value);
py::object to_python(std::size_t value);
/// Bytes that are not UTF-8, which a message may quote from a file, are replaced.
py::object to_python(std::string_view text);
py::object to_python(const Point& point);
py::object to_python(const Contour& contour);
py::object to_python(const Warning& warning);
py::object array_of(std::span<const double> numbers);
py::object array_of(std::span<const Point> points);

template <typename Value>
py::object to_python(const std::optional<Value>& value) {
  return value ? to_python(*value) : py::none();
}

template <typename Range, typename Convert>
py::object list_of(const Range& values, const Convert& convert) {
  py::list list;
  for (const auto& value : values) list.append(convert(value));
  return list;
}

template <typename Value>
py::object to_python(const std::vector<Value>& values) {
  return list_of(values, [](const Value& value) { return to_python(value); });
}

struct Field {
  template <typename Value>
  Field(const char* key, const Value& content) : name(key), value(to_python(content)) {}

  const char* name;
  py::object value;
};

/// A dictionary, of which the package makes a typed result.
py::object record(std::initializer_list<Field> fields);

/// Adds a function to the module. `parameters`, such as "curve, options", become the signature that
/// `inspect` shows, and against which `_core.pyi` is checked.
template <typename Function>
void define(py::module_& module, const char* name, Function* function, const char* parameters,
            const char* summary) {
  const std::string doc = std::string(name) + "(" + parameters + ", /)\n--\n\n" + summary;
  module.def(name, function, doc.c_str());
}

void define_curves(py::module_& module);
void define_fitting(py::module_& module);
void define_queries(py::module_& module);
void define_regions(py::module_& module);
void define_files(py::module_& module);
void define_programs(py::module_& module);
void define_motion(py::module_& module);

}  // namespace phspline::python
