#include "optionscope/methods/early_exercise/explored_paths.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "optionscope/contracts/agenda/always_stops.hpp"
#include "optionscope/methods/simulation/streams.hpp"

namespace optionscope {

ExploredPaths::ExploredPaths(const Problem& leg, const Timeline& timeline, const MonteCarlo& paths, Decider& decider)
    : decider_(decider),
      agenda_(agendaOf(leg.contract)),
      timeline_(timeline),
      scenario_(underChoices(leg, nullptr), timeline, paths.pathStyle()),
      draws_(paths, leg, timeline),
      seed_(paths.seed),
      pathCount_(paths.paths),
      hasState_(stateOf(leg.model) != StateVariable::none),
      variables_(agenda_->variables.size()) {
    for (Column& variable : variables_) places_.push_back(&variable);
    for (const Agenda::Date& date : agenda_->dates) {
        std::vector<Offer>& offers = offers_.emplace_back();
        const auto add = [&](const Statement& statement) {
            if (!statement.isChoice()) return;
            std::size_t end = offers.size() + 1;
            forEachStatement(statement.body, [&](const Statement& inner) { end += inner.isChoice() ? 1 : 0; });
            offers.push_back({alwaysStops(statement.body), end});
        };
        for (const std::size_t block : date.blocks) forEachStatement(agenda_->blocks[block].statements, add);
        choiceDateCount_ += offers.empty() ? 0 : 1;
        firstDate_ += choiceDateCount_ == 0 ? 1 : 0;
    }
}

double ExploredPaths::columnsKept(const Problem& leg) {
    const std::shared_ptr<const Agenda> agenda = agendaOf(leg.contract);
    const std::vector<std::vector<bool>> live = agenda->liveVariables();
    const std::size_t assets = leg.market.assetCount();
    const StateVariable state = stateOf(leg.model);
    std::size_t columns = 0;
    for (std::size_t date = 0; date < agenda->dates.size(); ++date) {
        if (!agenda->choicesOn(date).empty())
            columns += 1 + std::count(live[date].begin(), live[date].end(), true) +
                       (state != StateVariable::none ? assets : 0);
        if (columns > 0) columns += assets + (state == StateVariable::shortRate ? 1 : 0);
    }
    return static_cast<double>(columns + 1);
}

void ExploredPaths::drawBlock() {
    const std::size_t block = blocks_.size();
    KeptBlock& kept = blocks_.emplace_back();
    kept.dates.resize(agenda_->dates.size() - firstDate_);
    for (Column& variable : variables_) variable.fill(0);
    for (std::size_t path = 0; path < blockSize; ++path) alive_[path] = block * blockSize + path < pathCount_ ? 1 : 0;

    // Each path takes choices with a chance of its own, from less than once in its life to nearly always.
    RandomStream chance = streamFor(seed_, Use::exploring, block);
    Column eagerness{};
    chance.fillUniform(eagerness);
    for (std::size_t path = 0; path < blockSize; ++path) {
        if (path % 4 != 0) eagerness[path] = std::pow(0.5 / static_cast<double>(choiceDateCount_), eagerness[path]);
    }

    scenario_.restart(draws_.startBlock(block));
    const PathBlock& paths = scenario_.paths();
    const auto price = [&paths](std::size_t asset) -> const Column& { return paths.price(asset); };
    for (std::size_t date = 0, step = 0; date < agenda_->dates.size(); ++date) {
        for (const std::size_t end = timeline_.dateOf(agenda_->dates[date].time); step < end; ++step)
            scenario_.step(step, draws_.nextStep());
        const Situation situation{date, {price, nullptr}, places_, alive_};
        if (date >= firstDate_) {
            keepDate(date, paths, kept.dates[date - firstDate_]);
            explore(situation, eagerness, chance);
        } else if (Column* paid = decider_.play(situation)) {
            paths.discountToToday(*paid);
            addScaled(kept.paidBeforeChoices, 1, *paid);
        }
    }
}

void ExploredPaths::keepDate(std::size_t date, const PathBlock& paths, KeptDate& kept) const {
    kept.prices.reserve(paths.assetCount());
    for (std::size_t asset = 0; asset < paths.assetCount(); ++asset) kept.prices.push_back(paths.price(asset));
    kept.discount = paths.commonDiscount().value_or(1);
    if (!paths.commonDiscount()) kept.discounts.push_back(paths.discount());
    if (offers_[date].empty()) return;
    for (std::size_t asset = 0; hasState_ && asset < paths.assetCount(); ++asset)
        kept.states.push_back(paths.state(asset));
    for (std::size_t i = 0; i < variables_.size(); ++i) {
        if (decider_.isLive(date, i)) kept.variables.push_back(variables_[i]);
    }
    kept.states.shrink_to_fit();
    kept.variables.shrink_to_fit();
    compute(
        kept.values.emplace_back(),
        [](Lanes alive) { return lanes::where(alive == 0, lanes::all(std::numeric_limits<double>::quiet_NaN())); },
        alive_);
}

void ExploredPaths::explore(const Situation& situation, const Column& eagerness, RandomStream& chance) {
    const std::vector<Offer>& offers = offers_[situation.date];
    if (std::all_of(offers.begin(), offers.end(), [](const Offer& offer) { return offer.alwaysStops; })) {
        for (std::size_t choice = 0; choice < offers.size(); ++choice) decider_.taken(choice).fill(0);
        decider_.play(situation);
        return;
    }
    for (std::size_t choice = 0; choice < offers.size(); ++choice) {
        Column& taken = decider_.taken(choice);
        chance.fillUniform(taken);
        for (std::size_t path = 0; path < blockSize; ++path)
            taken[path] = !offers[choice].alwaysStops && taken[path] < eagerness[path] ? 1 : 0;
    }
    const std::vector<Column> before = variables_;
    const Column wasAlive = alive_;
    decider_.play(situation);
    if (alive_ == wasAlive) return;

    // A path that has stopped tells nothing of later dates, so it makes the opposite choices instead.
    for (std::size_t choice = 0; choice < offers.size(); ++choice) {
        for (std::size_t path = 0; !offers[choice].alwaysStops && path < blockSize; ++path) {
            if (alive_[path] == 0) decider_.taken(choice)[path] = 1 - decider_.taken(choice)[path];
        }
    }
    std::copy(before.begin(), before.end(), variables_.begin());
    alive_ = wasAlive;
    decider_.play(situation);
}

Situation ExploredPaths::situationOf(const KeptDate& kept, std::size_t date) {
    return {date,
            {[&kept](std::size_t asset) -> const Column& { return kept.prices[asset]; },
             [&kept](std::size_t asset) -> const Column& { return kept.states[asset]; }},
            places_,
            alive_};
}

Situation ExploredPaths::approach(std::size_t block, std::size_t date, std::size_t choice) {
    const KeptDate& kept = keptAt(block, date);
    for (std::size_t i = 0, next = 0; i < variables_.size(); ++i) {
        if (decider_.isLive(date, i)) copy(variables_[i], kept.variables[next++]);
    }
    for (std::size_t path = 0; path < blockSize; ++path) alive_[path] = std::isnan(kept.values[0][path]) ? 0 : 1;
    RandomStream chance = streamFor(seed_, Use::exploring, (date + 1) * blockCount() + block);
    for (std::size_t earlier = 0; earlier < choice; ++earlier) {
        const Offer& offer = offers_[date][earlier];
        const double share = choice < offer.end ? 1 : offer.alwaysStops ? 0 : 0.5;
        chance.fillUniform(decider_.taken(earlier));
        for (double& taken : decider_.taken(earlier)) taken = taken < share ? 1 : 0;
    }
    return situationOf(kept, date);
}

void ExploredPaths::meet(const KeptDate& kept, std::size_t date, Column& values) {
    const Column& later = kept.values[0];
    Column meets{};
    compute(
        meets, [](Lanes alive, Lanes value) { return lanes::where(lanes::abs(value) >= 0, alive); }, alive_, later);
    for (std::size_t i = 0, next = 0; i < variables_.size(); ++i) {
        if (!decider_.isLive(date, i)) continue;
        compute(
            meets, [](Lanes share, Lanes own, Lanes explored) { return lanes::where(own == explored, share); }, meets,
            variables_[i], kept.variables[next++]);
    }
    compute(
        values, [](Lanes sum, Lanes share, Lanes value) { return sum + lanes::where(share != 0, value); }, values,
        meets, later);
    addScaled(alive_, -1, meets);
}

Column ExploredPaths::runOn(std::size_t block, std::size_t date, std::size_t firstChoice, const Column& paths) {
    multiply(alive_, paths);
    Column values{};
    for (std::size_t now = date; now < agenda_->dates.size(); ++now) {
        const KeptDate& kept = keptAt(block, now);
        if (now > date && !offers_[now].empty()) meet(kept, now, values);
        if (dot(alive_, alive_) == 0) break;
        const Situation situation = situationOf(kept, now);
        decider_.decide(situation, now == date ? firstChoice : 0);
        Column* paid = decider_.play(situation);
        if (paid == nullptr) continue;
        if (!kept.discounts.empty()) multiply(*paid, kept.discounts[0]);
        addScaled(values, kept.discount, *paid);
    }
    return values;
}

void ExploredPaths::keepValues(std::size_t block, std::size_t date) {
    approach(block, date, 0);
    const Column values = runOn(block, date, 0, alive_);
    addScaled(blocks_[block].dates[date - firstDate_].values[0], 1, values);
}

Column ExploredPaths::discount(std::size_t block, std::size_t date) const {
    const KeptDate& kept = keptAt(block, date);
    if (!kept.discounts.empty()) return kept.discounts[0];
    Column common{};
    common.fill(kept.discount);
    return common;
}

Moments ExploredPaths::presentValues() const {
    Moments all;
    for (std::size_t block = 0; block < blocks_.size(); ++block) {
        Column values{};
        compute(
            values, [](Lanes early, Lanes later) { return early + lanes::where(lanes::abs(later) >= 0, later); },
            blocks_[block].paidBeforeChoices, keptAt(block, firstDate_).values[0]);
        all.merge(Moments::of({values.data(), std::min(blockSize, pathCount_ - block * blockSize)}));
    }
    return all;
}

}  // namespace optionscope
