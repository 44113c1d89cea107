#include "io/svg/document.hpp"

#include <cstring>

#include <fmt/format.h>

namespace phspline::io::detail {

namespace {

/// Entities stand for styles and addresses, which make a file a few times longer at most.
constexpr std::size_t most_entity_growth = 100;

/// About the shortest that a vertex is written.
constexpr std::size_t svg_bytes_per_vertex = 8;

/// Replaces the entities that a DOCTYPE declares, as Illustrator's do. One within another stays.
std::string with_entities_expanded(const Text& text) {
  constexpr std::size_t npos = std::string_view::npos;
  constexpr std::string_view keyword = "<!ENTITY";
  const std::string_view xml = text.view();
  std::unordered_map<std::string_view, std::string_view> entities;
  std::size_t at = 0;
  for (std::size_t start = xml.find(keyword); start != npos; start = xml.find(keyword, at)) {
    const std::size_t open = xml.find_first_of("\"'", start);
    at = open == npos ? npos : xml.find(xml[open], open + 1);
    if (at == npos) return {};
    entities.try_emplace(trim(xml.substr(start + keyword.size(), open - start - keyword.size())),
                         xml.substr(open + 1, at - open - 1));
  }
  if (entities.empty()) return {};
  std::string expanded(xml.substr(0, at));
  while (at < xml.size()) {
    const std::string_view piece = xml.substr(at, xml.find('&', at + 1) - at);
    const std::size_t end = piece.starts_with('&') ? piece.find(';') : npos;
    const auto entity = end == npos ? entities.end() : entities.find(piece.substr(1, end - 1));
    if (entity != entities.end()) expanded += entity->second;
    expanded += piece.substr(entity == entities.end() ? 0 : end + 1);
    at += piece.size();
    if (expanded.size() > most_entity_growth * xml.size())
      text.fail(0, "its entities expand over a hundredfold");
  }
  return expanded;
}

std::size_t own_elements(const pugi::xml_node& element) {
  return 1 + (std::strlen(element.attribute("d").value()) +
              std::strlen(element.attribute("points").value())) /
                 svg_bytes_per_vertex;
}

}  // namespace

std::string_view attribute_of_any_prefix(const pugi::xml_node& element, std::string_view name) {
  for (const pugi::xml_attribute& attribute : element.attributes()) {
    const std::string_view own = attribute.name();
    if (own.substr(own.find(':') + 1) == name) return trim(attribute.value());
  }
  return {};
}

SvgDocument::SvgDocument(const File& file) : text_(file) {
  const std::string expanded = with_entities_expanded(text_);
  const std::string_view xml = expanded.empty() ? text_.view() : expanded;
  const pugi::xml_parse_result parsed =
      tree_.load_buffer(xml.data(), xml.size(), pugi::parse_default, pugi::encoding_utf8);
  if (!parsed)
    text_.fail(text_.line_at(static_cast<std::size_t>(parsed.offset)),
               std::string("this is not valid XML: ") + lower_case(parsed.description()));
  if (svg_name(root()) != "svg") throw fault(root(), "this is no SVG");
  tree_.find_node([&](const pugi::xml_node& node) {
    if (const pugi::xml_attribute id = node.attribute("id")) by_id_.try_emplace(id.value(), node);
    if (svg_name(node) == "style") {
      for (const pugi::xml_node& text : node.children()) styles_.add(text.value());
    }
    has_clip_paths_ = has_clip_paths_ || svg_name(node) == "clipPath";
    return false;
  });
  weigh(root());
}

pugi::xml_node SvgDocument::element_at(std::string_view link) const {
  if (fallback_of_link(link)) link = trim(link.substr(4, link.find(')') - 4));
  if (link.size() >= 2 && (link[0] == '"' || link[0] == '\''))
    link = link.substr(1, link.size() - 2);
  const auto entry = link.starts_with('#') ? by_id_.find(link.substr(1)) : by_id_.end();
  return entry == by_id_.end() ? pugi::xml_node() : entry->second;
}

FileError SvgDocument::fault(const pugi::xml_node& element, const std::string& cause) const {
  const auto offset = static_cast<std::size_t>(std::max<std::ptrdiff_t>(element.offset_debug(), 0));
  return text_.fault(text_.line_at(offset),
                     fmt::format("in <{}>, {}", printable(svg_name(element).substr(0, 40)), cause));
}

void SvgDocument::add_clip_of(const pugi::xml_node& element, Expansion& size) {
  const pugi::xml_node clip_path = clip_path_at(styles_.of(element)["clip-path"]);
  if (!clip_path) return;
  const auto measure = [&] {
    Expansion content;
    for (const pugi::xml_node& child : clip_path.children())
      content.add({own_elements(child) + own_elements(target_of(child))}, 1);
    add_clip_of(clip_path, content);
    return content;
  };
  size.add(clip_expansions_.of(clip_path.internal_object(), measure), 1);
}

Expansion SvgDocument::weigh(const pugi::xml_node& element) {
  try {
    return expansions_.of(element.internal_object(), [&] {
      Expansion size{own_elements(element)};
      if (has_clip_paths_) add_clip_of(element, size);
      if (const pugi::xml_node target =
              svg_name(element) == "use" ? target_of(element) : pugi::xml_node())
        size.add(weigh(target), 1);
      for (const pugi::xml_node& child : element.children()) {
        if (child.type() == pugi::node_element && svg_name(child) != "defs" &&
            svg_name(child) != "symbol" && svg_name(child) != "clipPath")
          size.add(weigh(child), 1);
      }
      return size;
    });
  } catch (const InvalidArgument& error) {
    throw fault(element, error.what());
  }
}

}  // namespace phspline::io::detail
