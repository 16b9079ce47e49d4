#include "optionscope/workings/dispatch.hpp"

#include "optionscope/methods/fourier/fourier_rollback.hpp"
#include "optionscope/methods/grids/reduced_grid.hpp"
#include "optionscope/methods/rollback/certain_path.hpp"
#include "optionscope/methods/rollback/claim.hpp"
#include "optionscope/methods/rollback/path_rollback.hpp"
#include "optionscope/methods/trees/trinomial_plan.hpp"
#include "optionscope/pricing/auto.hpp"
#include "optionscope/pricing/dispatch.hpp"
#include "optionscope/workings/act_words.hpp"
#include "optionscope/workings/choice_workings.hpp"
#include "optionscope/workings/market_workings.hpp"

namespace optionscope {
namespace {

using Pages = std::vector<Menu::Option>;

/// A barrier's region only repeats the contract's terms, unless it shows where a tree's rows fall.
Pages latticePages(const Problem& leg, bool isTree = false) {
    const Layer layer = claimOf(leg.contract).back();
    Pages pages{{"values", "Values at several times"}};
    if (const ActWords words(leg); words.hasChoice()) {
        pages.insert(pages.begin(),
                     {"map", words.goesOn() ? "Where the holder " + std::string(words.act().does) : "Exercise region"});
    } else if (layer.barriers.any()) {
        pages.insert(isTree ? pages.begin() : pages.end(), {"map", "Barrier region"});
    }
    return pages;
}

/// A large tree opens on its map, if it has one.
Pages treePages(const Problem& leg, bool isSmall) {
    Pages pages = latticePages(leg, true);
    pages.insert(pages.begin() + (!isSmall && pages.size() > 1 ? 1 : 0),
                 {"tree", isSmall ? "The tree" : "The first steps"});
    return pages;
}

/// The values of a path rollback are not the contract's own, so they are not drawn.
Pages rollbackPages(const Problem& leg) {
    const PathRollback path = pathRollbackOf(leg);
    if (path == PathRollback::none) return latticePages(leg);
    const bool isByTouches = path == PathRollback::scaledTouch || path == PathRollback::touches;
    return isByTouches ? Pages{{"touches", "The chance of each level"}} : Pages{};
}

Pages fourierRollbackPages(const Problem& leg) {
    const Continuity continuity = continuityOf(leg);
    // Values after random steps belong to no one time.
    const bool hasTimes = continuity != Continuity::watching || pathRollbackOf(leg) != PathRollback::none;
    Pages pages = hasTimes ? rollbackPages(leg) : Pages{};
    if (continuity == Continuity::watching) pages.push_back({"extrapolation", "The random steps"});
    pages.push_back({"refinement", "Fewer points"});
    if (continuity == Continuity::averaging) pages.push_back({"extrapolation", "The dates"});
    return pages;
}

/// A lattice's values depend on the sheet's variables too, so they are not drawn.
Pages sheetPages(const Method& method, const Problem& leg) {
    Pages pages{{"trace", "One path, line by line"}};
    if (std::holds_alternative<Fourier>(method) || std::holds_alternative<FiniteDifference>(method))
        pages.push_back({"refinement", "The rollback"});
    if (std::holds_alternative<MonteCarlo>(method)) pages.push_back({"simulation", "The simulation"});
    if (std::holds_alternative<LeastSquares>(method) && hasSheetChoices(leg))
        pages.push_back({"choices", "Each choice's regression"});
    return pages;
}

Pages pagesOf(const Method& method, const Problem& leg) {
    if (const auto* tree = std::get_if<Binomial>(&method)) {
        Pages pages = treePages(leg, tree->steps <= binomialStepsDrawn);
        pages.push_back({"states", "State prices"});
        if (!leg.paysDividends()) pages.push_back({"true", "True probabilities"});
        return pages;
    }
    if (const auto* tree = std::get_if<Trinomial>(&method)) {
        Pages pages = treePages(leg, tree->steps <= trinomialStepsDrawn);
        if (TrinomialPlan::of(leg, *tree).meshLevels > 0) pages.insert(pages.begin(), {"mesh", "The fine mesh"});
        return pages;
    }
    if (const auto* tree = std::get_if<BinaryTree>(&method);
        tree != nullptr && tree->acceleration != PathsAcceleration::none)
        return {{"mean", "The geometric mean"}, {"own", "The smaller tree"}};
    if (const auto* tree = std::get_if<ImpliedTree>(&method)) return treePages(leg, tree->steps <= binomialStepsDrawn);
    if (std::holds_alternative<Fourier>(method) && !Fourier::rollsBack(leg)) return {{"own", "The integral"}};
    if (std::holds_alternative<Fourier>(method)) return fourierRollbackPages(leg);
    if (const auto* grid = std::get_if<FiniteDifference>(&method)) {
        if (leg.market.assetCount() == 2)
            return {{"sheet", exercisesEarly(leg.contract) ? "Exercise region" : "The grid's nodes"},
                    {"refinement", "Coarser grids"}};
        Pages pages = hasReducedGrid(leg) ? Pages{} : rollbackPages(leg);
        if (!describe(leg.contract).isPathDependent() && !grid->varianceSteps)
            pages.push_back({"grid", "The grid's nodes"});
        pages.push_back({"refinement", "Coarser grids"});
        return pages;
    }
    if (std::holds_alternative<BasketQuadrature>(method)) return {{"refinement", "Fewer nodes"}};
    if (std::holds_alternative<RandomTree>(method)) return {{"tree", "The first tree"}, {"bounds", "The bounds"}};
    if (std::holds_alternative<LeastSquares>(method))
        return {{"rule", "Each date's regression"}, {"bounds", "The bounds"}};
    if (std::holds_alternative<ExerciseBoundary>(method))
        return {{"rule", "Each date's search"}, {"bounds", "The bounds"}};
    return {{"own", std::holds_alternative<IntegralEquation>(method) ? "The boundary" : "The tree"}};
}

JobPtr<Workings> startPage(const Method& method, const Problem& leg, const Focus& focus) {
    if (focus.page == "map" || focus.page == "values") return latticeWorkings(method, leg, focus);
    if (focus.page == "refinement") return refinementWorkings(method, leg);
    if (focus.page == "extrapolation") return extrapolationWorkings(std::get<Fourier>(method), leg);
    if (focus.page == "touches") return touchWorkings(method, leg);
    if (focus.page == "simulation") return simulationWorkings(std::get<MonteCarlo>(method), leg, focus);
    if (focus.page == "grid") return gridWorkings(std::get<FiniteDifference>(method), leg);
    if (focus.page == "sheet") return twoAssetGridWorkings(std::get<FiniteDifference>(method), leg, focus);
    if (focus.page == "mean") return geometricMeanWorkings(std::get<BinaryTree>(method), leg);
    if (focus.page == "rule") return ruleWorkings(method, leg, focus);
    if (focus.page == "choices") return choiceWorkings(std::get<LeastSquares>(method), leg);
    if (focus.page == "bounds") return boundsWorkings(method, leg);
    if (focus.page == "boundaries") return boundaryWorkings(method, leg);
    if (const auto* tree = std::get_if<Binomial>(&method)) return binomialWorkings(*tree, leg, focus);
    if (const auto* tree = std::get_if<Trinomial>(&method))
        return (focus.page == "mesh" ? meshWorkings : trinomialWorkings)(*tree, leg, focus);
    if (const auto* tree = std::get_if<ImpliedTree>(&method)) return impliedTreeWorkings(*tree, leg, focus);
    if (const auto* tree = std::get_if<BinaryTree>(&method)) return binaryTreeWorkings(*tree, leg, focus);
    if (const auto* tree = std::get_if<PathTree>(&method)) return pathTreeWorkings(*tree, leg, focus);
    if (const auto* tree = std::get_if<TwoAssetTree>(&method)) return twoAssetWorkings(*tree, leg, focus);
    if (const auto* tree = std::get_if<RandomTree>(&method)) return randomTreeWorkings(*tree, leg, focus);
    if (const auto* equation = std::get_if<IntegralEquation>(&method))
        return finishedJob(integralWorkings(*equation, leg));
    if (std::holds_alternative<Fourier>(method)) return finishedJob(fourierWorkings(leg));
    return finishedJob(Workings{std::string(kindOf(method).help) + " Its steps are not shown here."});
}

/// For the methods that take all the legs at once. Null for the others.
JobPtr<Workings> startWholeWorkings(const Method& method, const Problem& problem, const Focus& focus) {
    if (std::holds_alternative<Formula>(method)) return finishedJob(formulaWorkings(problem));
    if (std::holds_alternative<Fourier>(method) && !Fourier::rollsBack(problem))
        return finishedJob(fourierWorkings(problem));
    if (std::holds_alternative<HullWhiteSeries>(method)) return finishedJob(hullWhiteWorkings(problem));
    if (std::holds_alternative<Hagan>(method) && !isPortfolio(problem.contract))
        return finishedJob(haganWorkings(problem));
    if (std::holds_alternative<BaroneAdesiWhaley>(method)) return finishedJob(quadraticWorkings(problem));
    if (std::holds_alternative<BjerksundStensland>(method)) return finishedJob(flatTriggerWorkings(problem));
    if (const auto* simulation = std::get_if<MonteCarlo>(&method))
        return simulationWorkings(simulation->settled(problem), problem, focus);
    return nullptr;
}

JobPtr<Workings> withMenu(JobPtr<Workings> job, const Menu& menu) {
    return convertedJob(std::move(job), [menu](Workings workings) {
        workings.menus.insert(workings.menus.begin(), menu);
        return workings;
    });
}

JobPtr<Workings> startLegWorkings(const Method& given, const Problem& leg, Focus focus) {
    const Method method = settledOf(std::holds_alternative<Auto>(given) ? firstChoice(leg) : given, leg);
    if (agendaOf(leg.contract)) {
        Menu pages{"page", "Show", sheetPages(method, leg)};
        const bool traces = pages.choose(focus.page) == 0;
        focus.page = pages.chosen;
        return withMenu(traces ? traceWorkings(given, leg, focus) : startPage(method, leg, focus), pages);
    }
    if (JobPtr<Workings> whole = startWholeWorkings(method, leg, focus)) return whole;
    if (const Stage first = describe(leg.contract).first(); first.barriers.areTouchedToday(leg.market.spot[0])) {
        return finishedJob(Workings{first.onTouchEnters
                                        ? "The barrier is already hit, so this is now the contract that a touch gives."
                                        : "The barrier is already hit, so the value is what a touch pays."});
    }
    const bool hasGivenFactors =
        std::holds_alternative<Binomial>(method) && std::get<Binomial>(method).tree == Tree::custom;
    if (leg.timeLeft() == 0 ||
        (leg.market.assetCount() == 1 && isCertain(leg) && !hasGivenFactors &&
         !std::holds_alternative<LeastSquares>(method) && !std::holds_alternative<ExerciseBoundary>(method)))
        return finishedJob(
            Workings{"The price has no room to stray, so the contract is valued along its one certain path."});

    Menu pages{"page", "Show", pagesOf(method, leg)};
    if (asVanilla(leg.contract) && exercisesEarly(leg.contract) && stateOf(leg.model) == StateVariable::none &&
        !isCertain(leg))
        pages.options.push_back({"boundaries", "Every method's boundary"});
    pages.choose(focus.page);
    focus.page = pages.chosen;
    return withMenu(startPage(method, leg, focus), pages);
}

Workings assetWorkings(const Problem& problem) {
    return {"This leg is the underlying asset itself.", {{"Price", "The spot", problem.market.spot[0]}}};
}

/// The sum of the legs, or else one leg's own terms.
Workings portfolioByFormula(const Market& quoted, const Problem& problem, const Focus& focus) {
    const std::vector<Leg> legs = legsOf(problem.contract);
    Menu menu{"leg", "Leg", {{"all", "All"}}};
    for (std::size_t leg = 1; leg <= legs.size(); ++leg)
        menu.options.push_back({std::to_string(leg), std::to_string(leg)});
    const std::size_t chosen = menu.choose(focus.leg);
    const Problem shown = chosen == 0 ? problem : problem.with(legs[chosen - 1]);
    Workings workings = chosen > 0 && legs[chosen - 1].isAsset()
                            ? assetWorkings(problem)
                            : withMarketWorkings(formulaWorkings(shown), quoted, shown);
    workings.menus.push_back(menu);
    return workings;
}

}  // namespace

JobPtr<Workings> startWorkings(const WorkingsRequest& request) {
    validate(request);
    const Problem problem = request.problem();
    if (Refusal refusal = whyNot(request.method, problem)) throw Error(*refusal);
    const Method method = std::holds_alternative<Auto>(request.method) ? firstChoice(problem) : request.method;
    if (std::holds_alternative<Formula>(method) && isPortfolio(problem.contract))
        return finishedJob(portfolioByFormula(request.market, problem, request.focus));
    const auto fromQuotes = [&](JobPtr<Workings> job, const Problem& priced) {
        return convertedJob(std::move(job), [quoted = request.market, priced](Workings workings) {
            return withMarketWorkings(std::move(workings), quoted, priced);
        });
    };
    const bool goesByLeg = needsLegsApart(problem.contract) || agendaOf(problem.contract);
    if (JobPtr<Workings> whole = goesByLeg ? nullptr : startWholeWorkings(method, problem, request.focus))
        return fromQuotes(std::move(whole), problem);

    const std::vector<Leg> legs = legsOf(problem.contract);
    Menu menu{"leg", "Leg"};
    for (std::size_t leg = 1; leg <= legs.size(); ++leg)
        menu.options.push_back({std::to_string(leg), std::to_string(leg)});
    const Leg& chosen = legs[menu.choose(request.focus.leg)];
    const Problem leg = problem.with(chosen);
    return withMenu(chosen.isAsset() ? finishedJob(assetWorkings(problem))
                                     : fromQuotes(startLegWorkings(request.method, leg, request.focus), leg),
                    menu);
}

}  // namespace optionscope
