#pragma once

#include <emscripten/val.h>

#include <functional>
#include <initializer_list>
#include <span>
#include <utility>
#include <vector>

namespace spreadlab::engine {

using emscripten::val;

/// Where the page puts the files that a scenario names.
inline constexpr char kFilesFolder[] = "/files";

/// Runs `work`, and gives {value}, or {failure: {kind, message}} if it throws. A C++ exception that
/// reached JavaScript would be a bare number. The kind is "input", "memory" or "internal".
val guarded(const std::function<val()>& work);

val object(std::initializer_list<std::pair<const char*, val>> members);

/// A typed array over the engine's own memory, good until the next call into the engine.
template <class T>
val borrowed(const std::vector<T>& values) {
  return val(emscripten::typed_memory_view(values.size(), values.data()));
}

/// A typed array that JavaScript owns.
template <class T>
val copied(const std::vector<T>& values) {
  return borrowed(values).template call<val>("slice");
}

/// An array of convert(item).
template <class Items, class Convert>
val array_of(const Items& items, const Convert& convert) {
  val array = val::array();
  for (const auto& item : items) array.call<void>("push", val(convert(item)));
  return array;
}

}  // namespace spreadlab::engine
