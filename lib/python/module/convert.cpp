#include "convert.hpp"

#include <algorithm>
#include <chrono>
#include <cstdint>
#include <cstring>
#include <thread>

namespace phspline::python {

namespace {

static_assert(sizeof(Point) == 2 * sizeof(double), "a point is a row of an array");

/// The memory of a contiguous array of float64.
class DoubleBuffer {
 public:
  explicit DoubleBuffer(py::handle array) {
    if (PyObject_GetBuffer(array.ptr(), &view_, PyBUF_C_CONTIGUOUS | PyBUF_FORMAT) != 0)
      throw py::error_already_set();
    // An array that is not aligned has the format "=d".
    if (std::strcmp(view_.format, "d") == 0 || std::strcmp(view_.format, "=d") == 0) return;
    PyBuffer_Release(&view_);
    throw InvalidArgument("the array is not of float64");
  }
  DoubleBuffer(const DoubleBuffer&) = delete;
  DoubleBuffer& operator=(const DoubleBuffer&) = delete;
  ~DoubleBuffer() { PyBuffer_Release(&view_); }

  [[nodiscard]] void* data() const { return view_.buf; }

  template <typename Row>
  [[nodiscard]] std::vector<Row> copy() const {
    std::vector<Row> rows(static_cast<std::size_t>(view_.len) / sizeof(Row));
    if (!rows.empty())
      std::memcpy(static_cast<void*>(rows.data()), data(), rows.size() * sizeof(Row));
    return rows;
  }

 private:
  Py_buffer view_{};
};

/// A value as the program would be given it. A float keeps every bit.
std::string as_argument(py::handle given) {
  auto value = py::reinterpret_borrow<py::object>(given);
  if (py::hasattr(value, "tolist")) value = value.attr("tolist")();
  if (PyComplex_Check(value.ptr())) value = py::make_tuple(value.attr("real"), value.attr("imag"));
  if (PyUnicode_Check(value.ptr()) || !py::isinstance<py::iterable>(value)) return py::str(value);
  py::list parts;
  for (const py::handle part : value) parts.append(as_argument(part));
  return py::str(py::str(",").attr("join")(parts));
}

}  // namespace

ReleasedLock::~ReleasedLock() {
  try {
    PyEval_RestoreThread(thread_);
  } catch (...) {
    // Python ends a daemon thread that wants the lock during shutdown by unwinding its stack. That
    // would abort the process here, as it does in pybind11's own guard, so the thread waits
    // instead.
    for (;;) std::this_thread::sleep_for(std::chrono::hours(1));
  }
}

std::vector<double> numbers_from(py::handle array) {
  return DoubleBuffer(array).copy<double>();
}

std::vector<Point> points_from(py::handle array) {
  return DoubleBuffer(array).copy<Point>();
}

Point point_from(py::handle array) {
  const std::vector<Point> points = points_from(array);
  if (points.size() != 1) throw InvalidArgument("one point is needed");
  return points.front();
}

std::vector<Contour> contours_from(py::handle list) {
  std::vector<Contour> contours;
  for (const py::handle item : list) contours.push_back(item.cast<const Contour&>());
  return contours;
}

py::handle Keywords::operator[](const char* name) const {
  asked_for_.insert(name);
  PyObject* const value = PyDict_GetItemString(values_.ptr(), name);
  return value != nullptr ? value : Py_None;
}

void Keywords::refuse(const char* name, const std::string& wanted) const {
  throw InvalidArgument(std::string(name) + " must be " + wanted + ", not " +
                        std::string(py::repr((*this)[name])));
}

double Keywords::number(const char* name) const {
  const double value = PyFloat_AsDouble((*this)[name].ptr());
  if (PyErr_Occurred() == nullptr) return value;
  PyErr_Clear();
  refuse(name, "a number");
}

bool Keywords::flag(const char* name) const {
  const py::handle value = (*this)[name];
  // Any text would count as true, even "false".
  const int truth = PyUnicode_Check(value.ptr()) ? -1 : PyObject_IsTrue(value.ptr());
  if (truth >= 0) return truth == 1;
  PyErr_Clear();
  refuse(name, "True or False");
}

void Keywords::read(const char* name, bool& target) const {
  if (!(*this)[name].is_none()) target = flag(name);
}

void Keywords::read(const char* name, double& target) const {
  if (!(*this)[name].is_none()) target = number(name);
}

void Keywords::read(const char* name, std::optional<double>& target) const {
  if (!(*this)[name].is_none()) target = number(name);
}

void Keywords::read(const char* name, std::optional<Vector>& target) const {
  if (!(*this)[name].is_none()) target = point(name);
}

void Keywords::read(const char* name, std::vector<double>& target) const {
  if (const py::handle value = (*this)[name]; !value.is_none()) target = numbers_from(value);
}

void Keywords::read(const char* name, std::vector<Vector>& target) const {
  if (const py::handle value = (*this)[name]; !value.is_none()) target = points_from(value);
}

void Keywords::read(const char* name, std::vector<std::size_t>& target) const {
  const py::handle value = (*this)[name];
  if (value.is_none()) return;
  for (const py::handle index : value) target.push_back(index.cast<std::size_t>());
}

std::optional<std::size_t> Keywords::choice(const char* name,
                                            std::initializer_list<std::string_view> words) const {
  const py::handle value = (*this)[name];
  if (value.is_none()) return std::nullopt;
  const std::string given = py::str(value);
  const auto* const found = std::find_if(words.begin(), words.end(), [&](std::string_view word) {
    return io::values::is_same_word(word, given);
  });
  if (found != words.end()) return static_cast<std::size_t>(found - words.begin());
  std::string listed;
  for (const std::string_view word : words)
    listed.append(listed.empty() ? "one of " : ", ").append(word);
  refuse(name, listed);
}

std::string Keywords::text_for(const io::Setting& setting, const char* name) const {
  const py::handle value = (*this)[name];
  // Only a text can have a unit of its own, as in "0.25in". An angle is always radians.
  const bool is_angle = setting.type == "DEG";
  if (PyUnicode_Check(value.ptr()) && !is_angle) return py::str(value);
  if (setting.type.empty()) return flag(name) ? "true" : "false";
  if (is_angle || setting.type == "LENGTH" || setting.type == "NUMBER" ||
      setting.type == "auto|SIGMA") {
    const auto number = py::reinterpret_steal<py::object>(PyNumber_Float(value.ptr()));
    if (number) return std::string(py::repr(number)) + (is_angle ? "rad" : "");
    PyErr_Clear();
    if (is_angle) refuse(name, "a number");
  }
  return as_argument(value);
}

void Keywords::store_the_rest(const io::Settings& settings) const {
  const py::object flag_of = py::module_::import("phspline._errors").attr("flag_of");
  for (const auto& [key, value] : values_) {
    const std::string name = py::str(key);
    if (value.is_none() || asked_for_.contains(name)) continue;
    const std::string wanted = py::str(flag_of(key));
    const auto has_flag = [&](const io::Setting& setting) {
      return ("," + setting.name + ",").find("," + wanted + ",") != std::string::npos;
    };
    const auto setting = std::find_if(settings.list().begin(), settings.list().end(), has_flag);
    if (setting == settings.list().end()) throw InvalidArgument("there is no option " + wanted);
    const std::string text = text_for(*setting, name.c_str());
    try {
      setting->store(text);
    } catch (const InvalidArgument& error) {
      const std::string& type = setting->type;
      if (type.empty()) refuse(name.c_str(), "True or False");
      if (type.find('|') == std::string::npos || type == "auto|SIGMA")
        throw InvalidArgument(wanted + ": " + error.what());
      refuse(name.c_str(), py::str(py::str("one of " + type).attr("replace")("|", ", ")));
    }
  }
}

NewArray::NewArray(std::size_t rows, std::size_t columns) : rows_(rows) {
  const py::object shape = columns == 0 ? to_python(rows) : py::make_tuple(rows, columns);
  const py::object empty = py::module_::import("numpy").attr("empty");
  array_ = empty(shape);
  data_ = DoubleBuffer(array_).data();
  const auto excess = [&] { return reinterpret_cast<std::uintptr_t>(data_) % alignof(Point); };
  if (excess() == 0) return;
  // NumPy takes its memory from malloc, which with 32 bits may align it less than Eigen needs.
  const auto count = array_.attr("size").cast<py::ssize_t>();
  const py::object longer = empty(count + 1);
  data_ = DoubleBuffer(longer).data();
  const py::ssize_t first = excess() == 0 ? 0 : 1;
  array_ = longer[py::slice(first, first + count, 1)].attr("reshape")(shape);
  data_ = DoubleBuffer(array_).data();
}

py::object to_python(bool value) {
  return py::bool_(value);
}

py::object to_python(double value) {
  return py::float_(value);
}

py::object to_python(std::size_t value) {
  return py::int_(value);
}

py::object to_python(std::string_view text) {
  PyObject* const decoded =
      PyUnicode_DecodeUTF8(text.data(), static_cast<Py_ssize_t>(text.size()), "replace");
  if (decoded == nullptr) throw py::error_already_set();
  return py::reinterpret_steal<py::object>(decoded);
}

py::object to_python(const Point& point) {
  return py::make_tuple(point.x(), point.y());
}

py::object to_python(const Contour& contour) {
  return py::cast(contour, py::return_value_policy::copy);
}

py::object to_python(const Warning& warning) {
  return record({{"kind", static_cast<std::size_t>(warning.kind)},
                 {"message", warning.message},
                 {"position", warning.position}});
}

py::object array_of(std::span<const double> numbers) {
  const NewArray array(numbers.size(), 0);
  std::copy(numbers.begin(), numbers.end(), array.rows().begin());
  return array.object();
}

py::object array_of(std::span<const Point> points) {
  const NewArray array = NewArray::of<Point>(points.size());
  std::copy(points.begin(), points.end(), array.rows<Point>().begin());
  return array.object();
}

py::object record(std::initializer_list<Field> fields) {
  py::dict values;
  for (const Field& field : fields) values[field.name] = field.value;
  return values;
}

}  // namespace phspline::python
