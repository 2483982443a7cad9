#include "core/state/archive.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "core/base/error.hpp"

namespace spreadlab {

Archive::Archive(Source source, uint64_t size, std::string where)
    : source_(std::move(source)), loading_(true), left_(size), where_(std::move(where)) {}

void Archive::require(bool sound, std::string_view cause) const {
  if (!sound) throw InputError(where_, "the saved state cannot be used: " + std::string(cause));
}

void Archive::move(std::span<std::byte> bytes) {
  if (bytes.empty()) return;
  if (!loading_) return sink_(bytes_of(bytes));
  require(bytes.size() <= left_, "it is cut short");
  left_ -= bytes.size();
  source_(bytes);
}

void Archive::common(std::span<std::byte> bytes) {
  if (ranks_->rank() == 0) move(bytes);
  if (loading_) ranks_->broadcast(bytes);
}

void Archive::integer(int& one, int least, int most) {
  int32_t stored = one;
  value(stored);
  require(!loading_ || (stored >= least && stored <= most), "a number is out of range");
  one = stored;
}

void Archive::flag(bool& one) {
  int stored = one ? 1 : 0;
  integer(stored, 0, 1);
  one = stored == 1;
}

void Archive::counts(std::span<double> all) {
  values(all);
  require(!loading_ || std::all_of(all.begin(), all.end(), [](double each) { return std::abs(each) < 1e18; }),
          "a count is out of range");
}

void Archive::expect_size(uint64_t bytes) {
  uint64_t stored = bytes;
  value(stored);
  require(stored == bytes, "its sizes are not this run's");
}

size_t Archive::length(uint64_t count, size_t bytes_each) {
  value(count);
  // The bytes left bound it, so a small file cannot ask for much memory.
  require(!loading_ || ranks_->rank() != 0 || count <= left_ / bytes_each, "a list is cut short");
  return static_cast<size_t>(count);
}

void Archive::dealt(std::span<std::byte> own) {
  // Rank 0 holds this much of another's part at a time.
  constexpr uint64_t kPieceBytes = uint64_t{4} << 20;
  std::vector<uint64_t> sizes = {own.size()};
  ranks_->join(sizes);
  expect_size(std::accumulate(sizes.begin(), sizes.end(), uint64_t{0}));
  const int me = ranks_->rank();
  if (me == 0) move(own);
  for (int rank = 1; rank < ranks_->count(); ++rank) {
    for (uint64_t done = 0; done < sizes[rank]; done += kPieceBytes) {
      const size_t size = std::min(kPieceBytes, sizes[rank] - done);
      const std::span<std::byte> mine = me == rank ? own.subspan(done, size) : std::span<std::byte>();
      std::string piece =
          loading_ ? std::string(me == 0 ? size : 0, '\0') : ranks_->pass(rank, 0, bytes_of(mine));
      move(std::as_writable_bytes(std::span(piece)));
      if (!loading_) continue;
      piece = ranks_->pass(0, rank, piece);
      std::copy(piece.begin(), piece.end(), reinterpret_cast<char*>(mine.data()));
    }
  }
}

std::string packed(const Transfer& transfer) {
  std::string all;
  Archive archive([&all](std::string_view bytes) { all += bytes; });
  transfer(archive);
  return all;
}

void unpack(std::string_view bytes, const std::string& where, const Transfer& transfer) {
  const auto take = [&bytes](std::span<std::byte> place) {
    bytes.copy(reinterpret_cast<char*>(place.data()), place.size());
    bytes.remove_prefix(place.size());
  };
  Archive archive(take, bytes.size(), where);
  transfer(archive);
  archive.finish();
}

}  // namespace spreadlab
