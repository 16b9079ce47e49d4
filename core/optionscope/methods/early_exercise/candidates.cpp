#include "optionscope/methods/early_exercise/candidates.hpp"

#include <algorithm>

namespace optionscope {

void Candidates::add(const ExerciseState& state, const PathBlock& block, std::size_t firstPath, std::size_t count) {
    // Without a branch, which half the paths would take at random.
    std::array<std::uint32_t, blockSize> chosen{};
    std::size_t found = 0;
    for (std::size_t path = 0; path < count; ++path) {
        chosen[found] = path;
        found += state.amounts[path] != 0 ? 1 : 0;
    }
    for (std::size_t done = 0; done < found;) {
        const std::size_t first = size();
        const std::size_t place = first % blockSize;
        if (place == 0) blocks.push_back({.variables = std::vector<Column>(state.variables.size())});
        const std::size_t run = std::min(found - done, blockSize - place);
        const std::uint32_t* from = &chosen[done];
        const auto gather = [=](double* to, const Column& column) {
            for (std::size_t i = 0; i < run; ++i) to[i] = column[from[i]];
        };
        gather(&blocks.back().amounts[place], state.amounts);
        for (std::size_t which = 0; which < state.variables.size(); ++which)
            gather(&blocks.back().variables[which][place], state.variables[which]);
        const std::optional<double> common = block.commonDiscount();
        discounts.resize(common ? 1 : first + run, common.value_or(0));
        if (!common) gather(&discounts[first], block.discount());
        paths.resize(first + run);
        for (std::size_t i = 0; i < run; ++i) paths[first + i] = firstPath + from[i];
        done += run;
    }
}

}  // namespace optionscope
