#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "io/text/text.hpp"

namespace phspline::io::detail {

/// A parsed JSON document in one array, at 16 bytes a value, that knows where each value stood.
/// nlohmann's own tree takes several times the memory, and forgets the lines.
class JsonDocument {
 public:
  enum class Type : std::uint8_t { null, boolean, number, string, array, object };

  /// A value in the document. Asking it for a type that it does not have throws `FileError`.
  class Value {
   public:
    class Iterator {
     public:
      Iterator(const JsonDocument& document, std::size_t index)
          : document_(&document), index_(index) {}
      Value operator*() const { return {*document_, index_}; }
      Iterator& operator++();
      bool operator==(const Iterator&) const = default;

     private:
      const JsonDocument* document_;
      std::size_t index_;
    };

    Value(const JsonDocument& document, std::size_t index) : document_(&document), index_(index) {}

    [[nodiscard]] bool is(Type type) const;
    [[nodiscard]] bool boolean() const;
    [[nodiscard]] double number() const;
    [[nodiscard]] std::size_t whole_number() const;
    [[nodiscard]] std::string_view string() const;

    /// The elements of an array.
    [[nodiscard]] Iterator begin() const;
    [[nodiscard]] Iterator end() const;
    [[nodiscard]] std::size_t size() const;

    /// A member of an object. `operator[]` throws if it is missing.
    [[nodiscard]] std::optional<Value> find(std::string_view key) const;
    [[nodiscard]] Value operator[](std::string_view key) const;

    /// Throws `FileError` with this value's line.
    [[noreturn]] void fail(const std::string& cause) const;

   private:
    void expect(Type type) const;

    const JsonDocument* document_;
    std::size_t index_;
  };

  /// Arrays and objects may lie this deep within each other.
  static constexpr std::size_t max_depth = 200;

  /// @throws FileError if the text is not JSON.
  explicit JsonDocument(const Text& text);

  [[nodiscard]] Value root() const { return {*this, 0}; }

 private:
  class Builder;

  struct Node {
    /// The number or truth value, the index of the string, or the index after a container's last
    /// node. A double holds any of them exactly.
    double payload;
    std::uint64_t offset : 56;
    Type type : 8;
  };

  [[nodiscard]] std::size_t after(std::size_t index) const;

  const Text& text_;
  std::vector<Node> nodes_;
  std::string strings_;  ///< Each ends in a zero byte.
};

using JsonValue = JsonDocument::Value;
using JsonType = JsonDocument::Type;

}  // namespace phspline::io::detail
