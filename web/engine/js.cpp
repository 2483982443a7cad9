#include "web/engine/js.hpp"

#include <new>
#include <string>

#include "core/base/error.hpp"

namespace spreadlab::engine {
namespace {

val failure(const char* kind, const std::string& message) {
  return object({{"failure", object({{"kind", val(kind)}, {"message", val(message)}})}});
}

}  // namespace

val guarded(const std::function<val()>& work) {
  try {
    return object({{"value", work()}});
  } catch (const InputError& error) {
    return failure("input", error.what());
  } catch (const std::bad_alloc&) {
    return failure("memory", "There is not enough memory for this run.");
  } catch (const std::exception& error) {
    return failure("internal", error.what());
  }
}

val object(std::initializer_list<std::pair<const char*, val>> members) {
  val result = val::object();
  for (const auto& [key, value] : members) result.set(key, value);
  return result;
}

}  // namespace spreadlab::engine
