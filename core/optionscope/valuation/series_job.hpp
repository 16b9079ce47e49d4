#pragma once

#include <cstddef>
#include <functional>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "optionscope/valuation/job.hpp"

namespace optionscope {

/// Runs `count` jobs one after another, holding one at a time, and builds an answer from theirs.
template <class Item, class Answer = Item>
class SeriesJob final : public Job<Answer> {
public:
    using Start = std::function<JobPtr<Item>(std::size_t index)>;
    /// Is given the answers so far, and gives nothing while they are too few.
    using Combine = std::function<std::optional<Answer>(std::span<const Item> finished)>;

    SeriesJob(std::size_t count, Start start, Combine combine)
        : count_(count), start_(std::move(start)), combine_(std::move(combine)) {}

    void step() override {
        if (!running_) running_ = start_(finished_.size());
        if (!running_->done()) running_->step();
        if (!running_->done()) return;
        finished_.push_back(running_->finish());
        running_.reset();
    }

    [[nodiscard]] bool done() const override { return finished_.size() == count_; }

    [[nodiscard]] double progress() const override {
        if (done()) return 1;
        const double current = running_ ? running_->progress() : 0;
        return (static_cast<double>(finished_.size()) + current) / static_cast<double>(count_);
    }

    [[nodiscard]] std::optional<Answer> latest() const override { return combine_(finished_); }

private:
    std::size_t count_;
    Start start_;
    Combine combine_;
    std::vector<Item> finished_;
    JobPtr<Item> running_;
};

}  // namespace optionscope
