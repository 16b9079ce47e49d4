#pragma once

#include <cstddef>
#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace optionscope::json {

/// One call into the core, from JSON text to JSON text: all that the bindings need. It never throws; a refusal, at
/// the start or later, ends the call and appears in its state.
class Call {
public:
    /// For "impliedVolatilities", whose numbers take longer to spell than to compute, `attached` may bring its lists,
    /// and then takes the answer's.
    Call(std::string_view name, std::string_view argument, std::vector<double>* attached = nullptr);
    Call(const Call&) = delete;
    Call& operator=(const Call&) = delete;
    ~Call();

    /// About a millisecond of work. Returns whether more is left.
    bool step();

    /// {"done", "progress", "answer"?, "parts"?: {"absorbed", "count", "settings"?}}, or {"error": {"code", "field",
    /// "message"}}. With "settings", the parts are those of a call whose request has these fields instead.
    std::string state();

    /// Summaries of `count` parts from `first` on, end to end; none after a refusal. Only for a call whose state has
    /// "parts".
    std::vector<double> computeParts(std::size_t first, std::size_t count);
    /// Takes the summaries of the next `count` parts.
    void absorbParts(std::span<const double> summaries, std::size_t count);

private:
    struct Running;
    std::unique_ptr<Running> running_;
};

}  // namespace optionscope::json
