#pragma once

#include <cstdint>

#include "optionscope/random/stream.hpp"

namespace optionscope {

/// Each use of random numbers has streams of its own, so that none disturbs another.
enum class Use : std::uint64_t { paths, betweenDates, scrambling, tilting, exploring };

inline RandomStream streamFor(std::uint64_t seed, Use use, std::uint64_t number) {
    return {seed, static_cast<std::uint64_t>(use) << 60 | number};
}

/// Beyond any seed that a request can hold, so that pilot paths are never the priced ones.
inline std::int64_t pilotSeed(std::int64_t seed, std::int64_t round) { return seed + ((round + 1) << 53); }

}  // namespace optionscope
