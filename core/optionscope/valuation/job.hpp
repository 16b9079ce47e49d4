#pragma once

#include <cstddef>
#include <memory>
#include <optional>
#include <span>
#include <utility>
#include <vector>

namespace optionscope {

/// The independent parts of a job. Any copy of the job can compute any part; one copy absorbs them all, in order, and
/// ends with the very digits that stepping alone would give.
class Parts {
public:
    virtual ~Parts() = default;
    [[nodiscard]] virtual std::size_t partCount() const = 0;
    [[nodiscard]] virtual std::size_t partsAbsorbed() const = 0;
    virtual std::vector<double> computePart(std::size_t part) = 0;
    virtual void absorbPart(std::span<const double> summary) = 0;
};

/// A method and whether it finds Greeks. The list of methods, which comes later, defines it.
struct RunSettings;

/// Work that its caller advances a slice at a time, and may drop at any point.
template <class Answer>
class Job {
public:
    virtual ~Job() = default;

    /// Does about a millisecond of work. Only while not done.
    virtual void step() = 0;
    [[nodiscard]] virtual bool done() const = 0;
    /// From 0 to 1.
    [[nodiscard]] virtual double progress() const = 0;
    /// The best answer so far, if there is one. Once done, there is.
    [[nodiscard]] virtual std::optional<Answer> latest() const = 0;
    /// Null unless the work left can be shared out.
    virtual Parts* parts() { return nullptr; }
    /// Null unless the parts are of one run among several. A fresh copy of the job would not be at that run, so other
    /// workers compute them for the same request with these settings.
    [[nodiscard]] virtual const RunSettings* settingsOfParts() const { return nullptr; }

    Answer finish() {
        while (!done()) step();
        return latest().value();
    }
};

template <class Answer>
using JobPtr = std::unique_ptr<Job<Answer>>;

/// For work too short to slice.
template <class Answer>
class FinishedJob final : public Job<Answer> {
public:
    explicit FinishedJob(Answer answer) : answer_(std::move(answer)) {}
    void step() override {}
    [[nodiscard]] bool done() const override { return true; }
    [[nodiscard]] double progress() const override { return 1; }
    [[nodiscard]] std::optional<Answer> latest() const override { return answer_; }

private:
    Answer answer_;
};

template <class Answer>
JobPtr<Answer> finishedJob(Answer answer) {
    return std::make_unique<FinishedJob<Answer>>(std::move(answer));
}

/// A job whose answers are convert(answer) of another's.
template <class From, class Convert>
auto convertedJob(JobPtr<From> job, Convert convert) {
    using To = decltype(convert(std::declval<From>()));

    class Converted final : public Job<To> {
    public:
        Converted(JobPtr<From> inner, Convert conversion) : inner_(std::move(inner)), convert_(std::move(conversion)) {}
        void step() override { inner_->step(); }
        [[nodiscard]] bool done() const override { return inner_->done(); }
        [[nodiscard]] double progress() const override { return inner_->progress(); }
        [[nodiscard]] std::optional<To> latest() const override {
            std::optional<From> answer = inner_->latest();
            return answer ? std::optional<To>(convert_(std::move(*answer))) : std::nullopt;
        }
        Parts* parts() override { return inner_->parts(); }
        [[nodiscard]] const RunSettings* settingsOfParts() const override { return inner_->settingsOfParts(); }

    private:
        JobPtr<From> inner_;
        Convert convert_;
    };
    return JobPtr<To>(std::make_unique<Converted>(std::move(job), std::move(convert)));
}

/// Runs `first`, then the job that next(its answer) starts. The first counts for `share` of the progress.
template <class From, class Next>
auto chainedJob(JobPtr<From> first, double share, Next next) {
    using Second = decltype(next(std::declval<From>()));
    using To = decltype(std::declval<Second>()->finish());

    class Chained final : public Job<To> {
    public:
        Chained(JobPtr<From> job, double part, Next start)
            : first_(std::move(job)), share_(part), next_(std::move(start)) {}
        void step() override {
            if (second_) return second_->step();
            if (!first_->done()) return first_->step();
            second_ = next_(first_->finish());
        }
        [[nodiscard]] bool done() const override { return second_ && second_->done(); }
        [[nodiscard]] double progress() const override {
            return second_ ? share_ + (1 - share_) * second_->progress() : share_ * first_->progress();
        }
        [[nodiscard]] std::optional<To> latest() const override { return second_ ? second_->latest() : std::nullopt; }

    private:
        JobPtr<From> first_;
        Second second_;
        double share_;
        Next next_;
    };
    return JobPtr<To>(std::make_unique<Chained>(std::move(first), share, std::move(next)));
}

}  // namespace optionscope
