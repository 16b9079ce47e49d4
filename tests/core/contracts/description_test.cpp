#include <algorithm>

#include "optionscope/contracts/contract.hpp"
#include "support.hpp"

namespace {

/// Each contract's example and, where it has a style, its American form.
std::vector<Contract> exampleContracts() {
    std::vector<Contract> all;
    forEachAlternative(Contracts::And<>{}, [&]<class T>(T terms) {
        if constexpr (HasExample<T>) terms = T::example();
        all.emplace_back(terms);
        if constexpr (HasExerciseStyle<T>) {
            terms.exercise = Exercise::american;
            all.emplace_back(terms);
        }
    });
    return all;
}

}  // namespace

TEST_CASE("what a contract's capabilities say agrees with its description") {
    for (const Contract& contract : exampleContracts()) {
        const Description description = describe(contract);
        CAPTURE(std::string(kindOf(contract).name));
        CHECK(expiryOf(contract) == description.expiry);
        CHECK(horizonOf(contract) == description.horizon());
        CHECK(rightsOf(contract).always == description.stages[description.exercisedStage()].rights.always);
        CHECK(exercisesEarly(contract) == std::any_of(description.stages.begin(), description.stages.end(),
                                                      [](const Stage& stage) { return stage.rights.any(); }));
        CHECK(!exercisesEarly(heldToExpiry(contract)));
    }
}

TEST_CASE("a stage leads only to itself or to one before it") {
    for (const Contract& contract : exampleContracts()) {
        const Description description = describe(contract);
        for (std::size_t place = 0; place < description.stages.size(); ++place) {
            const Stage& stage = description.stages[place];
            if (stage.onTouchEnters) CHECK(*stage.onTouchEnters < place);
            if (stage.onExercise && stage.onExercise->enters) CHECK(*stage.onExercise->enters < place);
            for (const Event& event : stage.events) CHECK(event.outcome.enters.value_or(0) <= place);
        }
    }
}
