#pragma once

#include <map>
#include <string>
#include <vector>

#include "io/text/text_writer.hpp"
#include "phspline/io/curves.hpp"

namespace phspline::io::detail {

/// All that an AutoCAD 2000 file needs round its entities: tables, blocks, objects and handles.
class DxfDocument {
 public:
  /// Writes up to the first entity.
  template <typename AnyCurves>
  DxfDocument(std::ostream& out, const AnyCurves& curves);

  /// Begins an entity with the layer and the colour of a path.
  void entity(std::string_view type, std::string_view subclass, std::size_t path);

  template <typename Value>
  void group(int code, const Value& value) {
    text_.print("{:3}\n{}\n", code, value);
  }

  void point(int code, const Point& point);
  void finish();

 private:
  void record(std::string_view type, std::size_t owner, std::size_t handle = 0);
  void begin_section(std::string_view name);
  std::size_t begin_table(std::string_view name, std::size_t entries);
  void table_entry(std::string_view type, std::size_t table, std::string_view subclass,
                   std::string_view name, std::size_t handle = 0);
  void write_colour(const Colour& colour);
  void write_layers();
  void write_tables();
  void write_blocks();

  TextWriter text_;
  std::vector<Label> labels_;  ///< Of each path, with the layer as it is written.

  /// By its name in lower case, each layer with the colour of its first path.
  std::map<std::string, Label> layers_;
  std::size_t next_handle_ = 0x20;
};

}  // namespace phspline::io::detail
