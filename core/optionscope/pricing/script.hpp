#pragma once

#include <cstddef>
#include <deque>
#include <functional>
#include <optional>
#include <utility>
#include <vector>

#include "optionscope/pricing/request.hpp"

namespace optionscope {

/// A pricing's result, or its refusal.
struct Priced {
    std::optional<Result> result{};
    Refusal refusal{};

    /// Throws the refusal.
    [[nodiscard]] const Result& value() const;
};

/// Lets a search over prices be written as a plain function, and still run as a job. When the function asks for a price
/// that is not yet known, it is abandoned, and run again from its start once that price is ready. So it must make the
/// same calls each time, and leave all costly work to the functions that it hands to `price`, `compute` and `test`.
class Script {
public:
    /// The reference lasts as long as the script.
    const Priced& price(const std::function<JobPtr<Result>()>& start);
    /// These two call their function only once.
    double compute(const std::function<double()>& number);
    bool test(const std::function<bool()>& question) { return compute(question) != 0; }
    /// The next pricings, of which there will be about `expected`, take the progress towards `until`.
    void beginPhase(double until, double expected);

    /// Does about a millisecond of work: on the pricing that is awaited, or else by running `body`.
    void advance(const std::function<void()>& body);
    [[nodiscard]] double progress() const { return progress_; }

private:
    struct Suspension {};
    struct Phase {
        double from = 0;
        double until = 0;
        double expected = 1;
        std::size_t firstPricing = 0;
    };

    /// Steps the running pricing once, and records it if it has ended.
    void stepPricing();

    std::deque<Priced> prices_;
    std::vector<double> answers_;
    std::size_t nextPrice_ = 0;
    std::size_t nextAnswer_ = 0;
    int startedInStep_ = 0;
    JobPtr<Result> running_;
    Phase phase_;
    double progress_ = 0;
};

template <class Answer>
JobPtr<Answer> scriptedJob(std::function<Answer(Script&)> body) {
    class Scripted final : public Job<Answer> {
    public:
        explicit Scripted(std::function<Answer(Script&)> function) : body_(std::move(function)) {}
        void step() override {
            script_.advance([this] { answer_ = body_(script_); });
        }
        [[nodiscard]] bool done() const override { return answer_.has_value(); }
        [[nodiscard]] double progress() const override { return done() ? 1 : script_.progress(); }
        [[nodiscard]] std::optional<Answer> latest() const override { return answer_; }

    private:
        std::function<Answer(Script&)> body_;
        Script script_;
        std::optional<Answer> answer_;
    };
    return std::make_unique<Scripted>(std::move(body));
}

}  // namespace optionscope
