#include "mesh/links.hpp"

#include "mesh/cell_link_reader.hpp"
#include "support/bits.hpp"
#include "support/workers.hpp"

namespace morse_sandwich {
namespace {

/// Walks some chains in turn, so that none waits for another's memory.
class Batch {
 public:
  static constexpr std::size_t kSize = 32;

  Batch(const SimplexChains& chains, std::span<const Vertex> vertices) {
    std::array<ChainHeads::Corner, kSize> corners;
    for (std::size_t i = 0; i < vertices.size(); ++i)
      chains.prefetch(corners[i] = chains.heads[vertices[i]]);
    unsigned going = ~0u >> (kSize - vertices.size());
    for (std::size_t size = 3; going && size <= others_[0].size(); size += 3)
      for_each_bit(going, [&](unsigned i) {
        const auto [a, b, c] = chains.others(corners[i]);
        const ChainHeads::Corner next = chains.next(corners[i]);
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
MeshMemo::Fingerprint fingerprint(std::span<const Simplices> groups, std::size_t vertices,
                                  Team& team) {
  const auto mix = [](MeshMemo::Fingerprint& state, std::uint64_t low, std::uint64_t high) {
    const std::uint64_t a = (state[0] ^ low) * 0x9E3779B97F4A7C15,
                        b = (state[1] ^ high) * 0xD6E8FEB86659FD93;
    state = {b ^ b >> 32, (a ^ a >> 32) + std::rotl(b, 29)};
  };
  constexpr std::size_t kGrain = 1 << 16;
  std::vector<MeshMemo::Fingerprint> parts;
  for (const Simplices& group : groups) {
    const std::size_t count = CellChains::count_cells({&group, 1}), first = parts.size();
    parts.resize(first + count / kGrain + 1);
    team.slices(count, kGrain, [&](std::size_t begin, std::size_t end, unsigned) {
      MeshMemo::Fingerprint state{1, 1};
      const auto mix_ids = [&](const Vertex* ids) {
        mix(state, std::uint64_t{ids[0]} << 32 | ids[1], std::uint64_t{ids[2]} << 32 | ids[3]);
      };
      for (std::size_t c = begin; group.cells && c < end; ++c) {
        CellIds ids{};
        mix(state, read_cell(group, c, vertices, ids.data()).hash, 0);
        mix_ids(&ids[0]), mix_ids(&ids[4]);
      }
      if (!group.cells)
        for_each_row({&group, 1}, vertices, begin, end,
                     [&](std::size_t, Corners ids) { mix_ids(ids.data()); });
      parts[first + begin / kGrain] = state;
    });
  }
  MeshMemo::Fingerprint whole{count_rows(groups, vertices), vertices};
  for (const auto& [low, high] : parts) mix(whole, low, high), mix(whole, 0, 0);
  return whole;
}

}  // namespace

std::shared_ptr<const Links> Links::of(std::span<const Simplices> groups, std::size_t vertices,
                                       MeshMemo* memo, Team& team) {
  if (!memo) return std::make_shared<Links>(groups, vertices, team);
  const MeshMemo::Fingerprint cells = fingerprint(groups, vertices, team);
  if (!memo->links || memo->cells != cells) {
    memo->links.reset();
    *memo = {cells, std::make_shared<Links>(groups, vertices, team)};
  }
  return memo->links;
}

Links::Links(std::span<const Simplices> groups, std::size_t vertices, Team& team)
    : records_(filled<const std::uint32_t*>(vertices, nullptr, team)), arenas_(team.size()) {
  const std::size_t simplices = count_rows(groups, vertices);
  if (simplices > vertices * LinkReader::kMaxCells / 4) return;
  if (std::ranges::any_of(groups, [](const Simplices& group) { return group.cells != nullptr; })) {
    if (CellChains::count_cells(groups) <= CellChains::kMaxCells) read_cells(groups, team);
  } else if (simplices <= SimplexChains::kMaxCells) {
    read_simplices(groups, team);
  }
}

void Links::read_simplices(std::span<const Simplices> groups, Team& team) {
  SimplexChains chains(groups, records_.size(), team);
  centres_ = std::move(chains.vertices_in_use);
  dimension_ = chains.dimension;
  PerWorker<LinkReader> readers(team);
  team.slices(centres_.size(), team.grain(centres_.size(), 1 << 9, 1 << 11),
              [&](std::size_t begin, std::size_t end, unsigned worker) {
                LinkReader& reader =
                    readers.get(worker, records_.size(), dimension_, arenas_[worker]);
                for (; begin < end; begin += Batch::kSize) {
                  const auto some = centres().subspan(begin, std::min(Batch::kSize, end - begin));
                  Batch batch(chains, some);
                  for (std::size_t i = 0; i < some.size(); ++i)
                    records_[some[i]] = reader.read(some[i], batch[i]);
                }
              });
}

void Links::read_cells(std::span<const Simplices> groups, Team& team) {
  const Runs runs(groups, records_.size(), team);
  CellChains chains(groups, records_.size(), runs, team);
  const Buffer<Vertex>& firsts = chains.vertices_in_use;
  dimension_ = chains.dimension;
  const std::size_t grain = team.grain(firsts.size(), 1 << 9, 1 << 14);
  const Packing packing(firsts.size(), grain, team,
                        [&](std::size_t i) { return runs.length(firsts[i]); });
  centres_.resize(packing.total());
  PerWorker<CellLinkReader> readers(team);
  team.slices(firsts.size(), grain, [&](std::size_t begin, std::size_t end, unsigned worker) {
    CellLinkReader& reader = readers.get(worker, chains, records_.size(), arenas_[worker]);
    Vertex* centre = &centres_[packing.starts()[begin / grain]];
    for (std::size_t i = begin; i < end; ++i) {
      if (i + 8 < end) prefetch(&chains.heads[firsts[i + 8]]), prefetch_address(firsts[i + 8]);
      const std::size_t length = runs.length(firsts[i]);
      std::fill_n(&records_[firsts[i]], length, reader.read(firsts[i]));
      std::iota(centre, centre + length, firsts[i]);
      centre += length;
    }
  });
}

}  // namespace morse_sandwich
