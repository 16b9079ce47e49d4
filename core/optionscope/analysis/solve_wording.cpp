#include "optionscope/analysis/solve_wording.hpp"

#include <algorithm>
#include <cctype>
#include <cmath>

#include "optionscope/schema/text.hpp"

namespace optionscope {

std::string SolveWording::subject() const {
    std::string name = greek ? nameInSentence(*greek) : "the price";
    name.front() = static_cast<char>(std::toupper(name.front()));
    return name;
}

std::string SolveWording::inputName() const { return quote(input.label); }

std::string SolveWording::inputText(double x) const {
    // A search stops just short of a zero that is not allowed.
    if (std::abs(x) < 1e-9 * std::abs(input.value)) x = 0;
    if (input.field.unit == Unit::fraction) return toText(100 * x, 4) + '%';
    return toText(x, 4) + (input.field.unit != Unit::years ? "" : x == 1 ? " year" : " years");
}

std::string SolveWording::valueText(double value, int digits) const {
    // Programs take these per 1.00 and per year, and the page per 1% and per day, so a message states both.
    std::string text = toText(value, digits);
    if (value == 0) return text;
    if (greek == Greek::vega || greek == Greek::rho) return text + " (" + toText(value / 100, digits) + " per 1%)";
    return greek == Greek::theta ? text + " (" + toText(value / 365, digits) + " per day)" : text;
}

Warning SolveWording::about(const Meeting& meeting) const {
    const std::string span =
        inputName() + " from " + inputText(meeting.span.least) + " to " + inputText(meeting.span.most);
    const std::string place = "where " + inputName() + " is " + inputText(meeting.x);
    if (meeting.kind == Contact::jump) {
        return {WarningCode::targetJumped, subject() + " jumps from " + valueText(meeting.values.least) + " to " +
                                               valueText(meeting.values.most) + ' ' + place + ", and is never " +
                                               valueText(target) + " there."};
    }
    if (meeting.kind == Contact::flat) {
        return {WarningCode::targetOnFlat, subject() + " is " + valueText(target) + " for every value of " + span +
                                               ", so it singles out none of them."};
    }
    if (meeting.kind == Contact::noise) {
        return {WarningCode::targetInNoise, subject() + " is within this method's error of " + valueText(target) +
                                                " for " + span + ". One value stands for them all."};
    }
    return {WarningCode::targetTouched, subject() + " only touches " + valueText(target) + ' ' + place +
                                            ". A slightly different target has two solutions there, or none."};
}

Warning SolveWording::aboutOpenEdge(double x) const {
    return {WarningCode::searchCutShort, "This method is not reliable beyond " + inputText(x) + " for " + inputName() +
                                             ", and there may be a solution there."};
}

Warning SolveWording::aboutMiss(double x, double value) const {
    return {WarningCode::toleranceMissed, subject() + " by auto is " + valueText(value, 8) + " where " + inputName() +
                                              " is " + inputText(x) +
                                              ", which misses the target by more than its error."};
}

std::string SolveWording::outOfReach(Range reach, bool isRough) const {
    // Enough digits to show that the target lies outside.
    int digits = isRough ? 4 : 6;
    const auto hidesGap = [&](double end) { return toText(end, digits) == toText(target, digits); };
    while (digits < 15 && (hidesGap(reach.least) || hidesGap(reach.most))) ++digits;
    const std::string least = valueText(reach.least, digits);
    const std::string most = valueText(reach.most, digits);
    const std::string start = subject() + " cannot reach " + valueText(target, 12) + " by " + inputName() + " alone. ";
    if (least == most) return start + "It stays at " + least + '.';
    const bool isInGap = target > reach.least && target < reach.most;
    return start + "It can be from " + (isRough ? "about " : "") + least + " to " + most +
           (isInGap ? ", but passes the target where this method gives no value." : ".");
}

}  // namespace optionscope
