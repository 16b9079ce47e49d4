#include "optionscope/methods/early_exercise/critical_level.hpp"

#include <algorithm>

namespace optionscope {
namespace {

class CriticalLevel final : public ContinuationValue {
public:
    explicit CriticalLevel(double level) : level_(level) {}
    void evaluate(const ExerciseState& /*state*/, Column& continuations) const override { continuations.fill(level_); }

private:
    double level_;
};

}  // namespace

std::vector<LevelTried> searchLevels(const Candidates& candidates, std::span<const double> later) {
    std::vector<LevelTried> sorted;
    for (std::size_t i = 0; i < candidates.size(); ++i)
        sorted.push_back({i, candidates.amount(i), candidates.discount(i) * (candidates.amount(i) - later[i])});
    std::sort(sorted.begin(), sorted.end(), [](const LevelTried& a, const LevelTried& b) {
        return a.amount != b.amount ? a.amount > b.amount : a.candidate < b.candidate;
    });
    std::vector<LevelTried> levels;
    double total = 0;
    for (const LevelTried& path : sorted) {
        if (levels.empty() || levels.back().amount != path.amount) levels.push_back(path);
        levels.back().gain = total += path.gain;
    }
    return levels;
}

std::shared_ptr<const ContinuationValue> fitLevel(const Candidates& candidates, std::span<const double> later) {
    const std::vector<LevelTried> levels = searchLevels(candidates, later);
    const LevelTried& best = *std::max_element(
        levels.begin(), levels.end(), [](const LevelTried& a, const LevelTried& b) { return a.gain < b.gain; });
    return best.gain > 0 ? std::make_shared<const CriticalLevel>(best.amount) : nullptr;
}

}  // namespace optionscope
