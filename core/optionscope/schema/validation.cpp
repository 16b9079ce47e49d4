#include "optionscope/schema/validation.hpp"

#include <cmath>

#include "optionscope/schema/text.hpp"
#include "optionscope/schema/unit_hints.hpp"

namespace optionscope {
namespace {

/// Programs give fractions and the page gives percentages, so a message states both.
std::string withUnit(double value, Unit unit) {
    if (unit == Unit::fraction && value != 0) return toText(value) + " (" + toText(100 * value) + "%)";
    if (unit == Unit::years && value != 0) return toText(value) + (value == 1 ? " year" : " years");
    return toText(value);
}

}  // namespace

Checker Checker::at(std::string_view name) const {
    Checker child = *this;
    child.parent_ = this;
    child.name_ = name;
    return child;
}

Checker Checker::at(std::size_t index) const {
    Checker child = at(std::string_view{});
    child.index_ = index;
    return child;
}

std::string Checker::path() const {
    if (parent_ == nullptr) return {};
    return childPath(parent_->path(), name_.empty() ? std::to_string(index_) : std::string(name_));
}

void Checker::refuse(const std::string& message, ErrorCode code) const {
    throw withUnitHints({code, path(), message}, *warnings_);
}

void checkValue(double value, const Field& field, const Checker& checker) {
    const auto refuse = [&](const char* relation, double bound, ErrorCode code = ErrorCode::invalid) {
        checker.refuse(std::string(field.label) + " must be " + relation + ' ' + withUnit(bound, field.unit) +
                           ", but is " + withUnit(value, field.unit) + '.',
                       code);
    };
    const Range& range = field.range;
    if (!std::isfinite(value)) checker.refuse(std::string(field.label) + " must be a finite number.");
    if (range.excludesLeast && value <= range.least) refuse("above", range.least);
    if (value < range.least) refuse("at least", range.least);
    if (value > range.most) refuse("at most", range.most);
    if (value > field.limit) refuse("at most", field.limit, ErrorCode::limit);
    if (value < -field.limit) refuse("at least", -field.limit, ErrorCode::limit);
    if (std::abs(value) > field.unlikely) {
        checker.warn(WarningCode::unusualSize, std::string(field.label) + " is " + withUnit(value, field.unit) +
                                                   ", which is unusually large. Check the unit.");
    }
}

void checkLength(std::size_t length, const Field& field, const Checker& checker) {
    if (length <= field.longest) return;
    checker.refuse(std::string(field.label) + " has a length of " + toText(static_cast<double>(length)) +
                       "; the most is " + toText(static_cast<double>(field.longest)) + '.',
                   ErrorCode::limit);
}

void checkValue(const NamedNumbers& numbers, const Field& field, const Checker& checker) {
    checkLength(numbers.size(), field, checker);
    for (const auto& [name, value] : numbers) {
        const std::string label = quote(name);
        checkValue(value, {.label = label, .range = field.range, .limit = field.limit}, checker.at(name));
    }
}

void checkValue(const std::string& text, const Field& field, const Checker& checker) {
    checkLength(text.size(), field, checker);
}

void checkAssetList(std::size_t length, const Field& field, const Checker& checker) {
    const std::string label(field.label);
    if (length == 0) checker.refuse(label + " needs at least one value.");
    if (length > assetLimit) {
        checker.refuse(
            label + " lists " + std::to_string(length) + " assets; the most is " + std::to_string(assetLimit) + '.',
            ErrorCode::limit);
    }
    if (length != 1 && length != checker.assetCount()) {
        checker.refuse(label + " has " + std::to_string(length) + " values, but the spot has " +
                       std::to_string(checker.assetCount()) + ". Give one for each asset, or one for all.");
    }
}

}  // namespace optionscope
