#pragma once

#include <istream>
#include <string>
#include <string_view>

#include "core/base/error.hpp"
#include "core/state/archive.hpp"

/// The frame of a checkpoint file, which docs/checkpoints.md describes.
namespace spreadlab {

inline constexpr std::string_view kCheckpointMagic = "SLCHK\r\n\x1a";
inline constexpr uint32_t kCheckpointVersion = 1;

/// It was cut short or altered, so an earlier one may do.
class DamagedCheckpoint : public InputError {
 public:
  using InputError::InputError;
};

void write_checkpoint(const Archive::Sink& sink, const Transfer& content);

/// Checks the whole file before it loads any of it. Throws DamagedCheckpoint, or another InputError.
void read_checkpoint(std::istream& file, const std::string& where, const Transfer& content);

}  // namespace spreadlab
