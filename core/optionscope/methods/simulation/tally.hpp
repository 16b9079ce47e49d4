#pragma once

#include "optionscope/math/moments.hpp"

namespace optionscope {

/// One quantity's running mean, with a standard error that is valid for the sampling: from the samples themselves if
/// they are independent, and otherwise from the means of whole replicates.
class Tally {
public:
    void add(const Moments& block, bool replicated, bool endsReplicate) {
        (replicated ? current_ : independent_).merge(block);
        if (!replicated || !endsReplicate) return;
        independent_.merge({1, current_.mean, 0});
        current_ = {};
    }

    /// Whether there is enough for a standard error.
    [[nodiscard]] bool isReady() const { return independent_.count > 1; }
    [[nodiscard]] double mean() const { return independent_.mean; }
    [[nodiscard]] double standardError() const { return independent_.standardError(); }

private:
    Moments independent_;
    Moments current_;
};

}  // namespace optionscope
