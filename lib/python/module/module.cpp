// The compiled part of the Python package, `phspline._core`. It only converts values and calls the
// library's public functions. Signatures, defaults, documentation and result types are in the typed
// Python of lib/python/phspline, which keeps this quick to compile.

#include "convert.hpp"
#include "phspline/fitting/interpolate.hpp"
#include "phspline/io/job.hpp"
#include "phspline/io/load.hpp"
#include "phspline/runtime.hpp"
#include "phspline/warning_list.hpp"
#include "space.hpp"

namespace phspline::python {

namespace {

/// Raises the class of this name in `phspline._errors`, with these attributes.
void raise_as(const char* name, const Error& error, std::initializer_list<Field> attributes = {}) {
  const py::object raised =
      py::module_::import("phspline._errors")
          .attr("error_from_core")(name, to_python(std::string_view(error.what())),
                                   record(attributes));
  PyErr_SetObject(py::type::handle_of(raised).ptr(), raised.ptr());
}

// NOLINTNEXTLINE(performance-unnecessary-value-param): pybind11 sets the signature.
void translate(std::exception_ptr thrown) {
  try {
    if (thrown) std::rethrow_exception(thrown);
  } catch (const InvalidPoint& error) {
    raise_as("InvalidPoint", error, {{"index", error.index()}});
  } catch (const InvalidArgument& error) {
    raise_as("InvalidArgument", error);
  } catch (const UnsolvableSpan& error) {
    raise_as("UnsolvableSpan", error, {{"span", error.span()}});
  } catch (const io::LoadError& error) {
    raise_as("FileError", error, {{"line", error.line()}, {"warnings", error.warnings()}});
  } catch (const io::JobError& error) {
    raise_as("FileError", error, {{"line", error.line()}, {"warnings", error.warnings()}});
  } catch (const io::FileError& error) {
    raise_as("FileError", error, {{"line", error.line()}});
  } catch (const InternalError& error) {
    raise_as("InternalError", error);
  } catch (const Error& error) {
    raise_as("Error", error);
  }
}

py::object rank_warnings(const py::list& records) {
  std::vector<Warning> warnings;
  for (const py::handle entry : records) {
    Warning& warning = warnings.emplace_back();
    warning.kind = static_cast<WarningKind>(entry["kind"].cast<int>());
    warning.message = entry["message"].cast<std::string>();
    if (entry["position"].is_none()) continue;
    const auto [x, y] = entry["position"].cast<std::pair<double, double>>();
    warning.position = Point(x, y);
  }
  return record({{"all", worst_first(warnings)}, {"brief", in_brief(warnings)}});
}

}  // namespace

}  // namespace phspline::python

PYBIND11_MODULE(_core, module) {
  using namespace phspline::python;
  py::options options;
  options.disable_function_signatures();
  py::register_local_exception_translator(translate);

  module.doc() = "The compiled part of phspline. It is private: use the package's own names.";
  module.attr("version") = to_python(phspline::version());
  define(module, "rank_warnings", rank_warnings, "warnings", "The worst first: all, and in brief.");
  define_curves(module);
  define_space(module);
  define_fitting(module);
  define_queries(module);
  define_regions(module);
  define_files(module);
  define_programs(module);
  define_motion(module);
}
