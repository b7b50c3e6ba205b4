#include "mesh/links.hpp"

#include "mesh/chains.hpp"
#include "mesh/link_reader.hpp"
#include "support/bits.hpp"
#include "support/workers.hpp"

namespace morse_sandwich {
namespace {

/// Walks some chains in turn, so that none waits for another's memory.
class Batch {
 public:
  static constexpr std::size_t kSize = 32;

  Batch(const Chains& chains, std::span<const Vertex> vertices) {
    std::array<Chains::Corner, kSize> corners;
    for (std::size_t i = 0; i < vertices.size(); ++i)
      chains.prefetch(corners[i] = chains.first(vertices[i]));
    unsigned going = ~0u >> (kSize - vertices.size());
    for (std::size_t size = 3; going && size <= others_[0].size(); size += 3)
      for_each_bit(going, [&](unsigned i) {
        const auto [a, b, c] = chains.others(corners[i]);
        const Chains::Corner next = chains.next(corners[i]);
        chains.prefetch(corners[i] = next);
        others_[i][size - 3] = a, others_[i][size - 2] = b, others_[i][size - 1] = c;
        sizes_[i] = std::uint16_t(size);
        going ^= unsigned{next == kNone} << i;
      });
  }

  /// Cut short once it has more cells than a plain link can.
  std::span<Vertex> operator[](std::size_t i) { return {others_[i].data(), sizes_[i]}; }

 private:
  std::array<std::array<Vertex, 3 * LinkReader::kMaxCells + 3>, kSize> others_;
  std::array<std::uint16_t, kSize> sizes_;
};

/// A hash of 128 bits. Each step is one to one, so a change within one cell always shows.
MeshMemo::Fingerprint fingerprint(std::span<const Simplices> blocks, std::size_t vertices,
                                  Team& team) {
  const auto mix = [](MeshMemo::Fingerprint& state, std::uint64_t low, std::uint64_t high) {
    const std::uint64_t a = (state[0] ^ low) * 0x9E3779B97F4A7C15,
                        b = (state[1] ^ high) * 0xD6E8FEB86659FD93;
    state = {b ^ b >> 32, (a ^ a >> 32) + std::rotl(b, 29)};
  };
  constexpr std::size_t kGrain = 1 << 16;
  const std::size_t count = count_rows(blocks, vertices);
  std::vector<MeshMemo::Fingerprint> parts(count / kGrain + 1);
  team.slices(count, kGrain, [&](std::size_t begin, std::size_t end, unsigned) {
    MeshMemo::Fingerprint state{1, 1};
    for_each_row(blocks, vertices, begin, end, [&](std::size_t, Corners ids) {
      mix(state, std::uint64_t{ids[0]} << 32 | ids[1], std::uint64_t{ids[2]} << 32 | ids[3]);
    });
    parts[begin / kGrain] = state;
  });
  MeshMemo::Fingerprint whole{count, vertices};
  for (const auto& [low, high] : parts) mix(whole, low, high), mix(whole, 0, 0);
  return whole;
}

}  // namespace

std::shared_ptr<const Links> Links::of(std::span<const Simplices> blocks, std::size_t vertices,
                                       MeshMemo* memo, Team& team) {
  if (!memo) return std::make_shared<Links>(blocks, vertices, team);
  const MeshMemo::Fingerprint cells = fingerprint(blocks, vertices, team);
  if (!memo->links || memo->cells != cells) {
    memo->links.reset();
    *memo = {cells, std::make_shared<Links>(blocks, vertices, team)};
  }
  return memo->links;
}

Links::Links(std::span<const Simplices> blocks, std::size_t vertices, Team& team)
    : places_(filled(vertices, kNone, team)), arenas_(team.size()) {
  const std::size_t cells = count_rows(blocks, vertices);
  if (cells > std::min(Chains::kMaxCells, vertices * LinkReader::kMaxCells / 4)) return;
  const Chains chains(blocks, vertices, team);
  const std::span<const Vertex> centres = chains.vertices_in_use;
  dimension_ = chains.dimension;
  links_.resize(centres.size());
  PerWorker<LinkReader> readers(team);
  team.slices(centres.size(), team.grain(centres.size(), 1 << 9, 1 << 11),
              [&](std::size_t begin, std::size_t end, unsigned worker) {
                LinkReader& reader = readers.get(worker, vertices, dimension_, arenas_[worker]);
                while (begin < end) {
                  const auto some = centres.subspan(begin, std::min(Batch::kSize, end - begin));
                  Batch batch(chains, some);
                  for (std::size_t i = 0; i < some.size(); ++i, ++begin) {
                    const PlainLink link = reader.read(some[i], batch[i]);
                    links_[begin] = {some[i], link.neighbours,
                                     link.shape};  // A whole copy would stall.
                    if (link) places_[some[i]] = Vertex(begin);
                  }
                }
              });
}

}  // namespace morse_sandwich
