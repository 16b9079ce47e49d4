#include "optionscope/json/read.hpp"

#include <algorithm>
#include <cmath>

#include "optionscope/schema/text.hpp"

namespace optionscope::json {
namespace {

constexpr std::size_t longestText = 8'000'000;
constexpr int deepestNesting = 32;

std::string describe(const Json& json) {
    if (json.is_string()) return quote(json.get_ref<const std::string&>());
    if (json.is_number()) return toText(json.get<double>());
    if (json.is_boolean()) return json.get<bool>() ? "true" : "false";
    if (json.is_null()) return "missing";
    return json.is_array() ? "a list" : "an object";
}

}  // namespace

Json parse(std::string_view text) {
    if (text.size() > longestText) {
        throw Error(ErrorCode::limit, "", "The request may be at most " + toText(longestText) + " bytes long.");
    }
    const auto limitDepth = [](int depth, Json::parse_event_t /*event*/, Json& /*parsed*/) {
        if (depth <= deepestNesting) return true;
        throw Error(ErrorCode::limit, "", "The request may be nested at most " + toText(deepestNesting) + " deep.");
    };
    Json json = Json::parse(text, limitDepth, false);
    if (json.is_discarded()) throw Error(ErrorCode::invalid, "", "The request is not valid JSON.");
    return json;
}

void Source::refuse(const std::string& message) const { throw Error(ErrorCode::invalid, path, message); }

void Source::refuseShape(const std::string& expected) const {
    refuse(std::string(label) + " must be " + expected + ", but is " + describe(json) + '.');
}

Source Source::item(std::size_t index) const {
    return {json[index], childPath(path, std::to_string(index)), label, warnings, attached, isTemplate};
}

std::optional<Source> Source::member(const Field& field) const {
    const auto found = json.find(field.name);
    if (found == json.end() || found->is_null()) return std::nullopt;
    return Source{*found, childPath(path, field.name), field.label, warnings, attached, isTemplate || field.isTemplate};
}

void Source::refuseMissing(const Field& field) const {
    throw Error(ErrorCode::invalid, childPath(path, field.name), std::string(field.label) + " is required.");
}

void Source::warnUnused(const Field& field) const {
    if (warnings == nullptr) return;
    const std::string applies = field.when.isNegated ? "does not apply when " : "applies only when ";
    warnings->push_back({WarningCode::unusedField, std::string(field.label) + " is given but not used: it " + applies +
                                                       quote(field.when.field) + " is " + quote(field.when.is) + '.'});
}

void Source::refuseUnknownMembers(std::span<const std::string_view> known) const {
    for (const auto& [name, value] : json.get_ref<const Json::object_t&>()) {
        if (std::find(known.begin(), known.end(), name) != known.end()) continue;
        const std::string advice = known.size() == 1 && known.front() == "type"
                                       ? "This type has no settings."
                                       : "The nearest known name is " + quote(nearestName(name, known)) + '.';
        throw Error(ErrorCode::invalid, childPath(path, name),
                    std::string(label) + " has no field " + quote(name) + ". " + advice);
    }
}

std::size_t Source::indexAmong(std::span<const std::string_view> names) const {
    const auto found =
        json.is_string() ? std::find(names.begin(), names.end(), json.get_ref<const std::string&>()) : names.end();
    if (found == names.end()) refuseShape(alternatives(names));
    return found - names.begin();
}

double Source::wholeNumber(double largest) const {
    if (!json.is_number() || json.get<double>() != std::floor(json.get<double>())) refuseShape("a whole number");
    const auto value = json.get<double>();
    if (std::abs(value) > largest) {
        throw Error(value > 0 ? ErrorCode::limit : ErrorCode::invalid, path,
                    std::string(label) + " is " + toText(value) + ", which is far outside its range.");
    }
    return value;
}

void read(const Source& source, double& value) {
    if (!source.json.is_number()) source.refuseShape("a number");
    value = source.json.get<double>();
}

void read(const Source& source, bool& value) {
    if (!source.json.is_boolean()) source.refuseShape("true or false");
    value = source.json.get<bool>();
}

void read(const Source& source, std::string& value) {
    if (!source.json.is_string()) source.refuseShape("text");
    value = source.json.get<std::string>();
}

void read(const Source& source, NamedNumbers& value) {
    if (!source.json.is_object()) source.refuseShape("an object of numbers");
    value.clear();
    for (const auto& item : source.json.items()) {
        const std::string label = quote(item.key());
        read(Source{item.value(), childPath(source.path, item.key()), label}, value[item.key()]);
    }
}

bool readAttached(const Source& source, std::vector<double>& list) {
    const auto place = source.json.find("attached");
    if (place == source.json.end() || !place->is_array() || place->size() != 2 || !(*place)[0].is_number_unsigned() ||
        !(*place)[1].is_number_unsigned())
        return false;
    const auto first = (*place)[0].get<std::uint64_t>();
    const auto count = (*place)[1].get<std::uint64_t>();
    if (first > source.attached.size() || count > source.attached.size() - first) return false;
    list.assign(source.attached.begin() + first, source.attached.begin() + first + count);
    return true;
}

void read(const Source& source, Curve& value) {
    if (source.json.is_number()) {
        value = source.json.get<double>();
        return;
    }
    if (!source.json.is_object()) source.refuseShape(R"(a number, or an object with "until" and "values")");
    source.refuseUnknownMembers(std::array<std::string_view, 2>{"until", "values"});
    const auto listOf = [&](const Field& field) {
        const std::optional<Source> given = source.member(field);
        if (!given) source.refuseMissing(field);
        std::vector<double> list;
        read(*given, list);
        return list;
    };
    std::vector<double> until = listOf({.name = "until", .label = "Until"});
    value = Curve::stepwise(std::move(until), listOf({.name = "values", .label = source.label}));
}

void read(const Source& source, Correlation& value) {
    if (source.json.is_number()) {
        value = source.json.get<double>();
    } else if (source.json.is_array()) {
        Matrix matrix;
        read(source, matrix);
        value = std::move(matrix);
    } else {
        source.refuseShape("a number or a list of rows");
    }
}

void read(const Source& source, Schedule& value) {
    if (source.json.is_number()) {
        int count = 0;
        read(source, count);
        value = count;
    } else if (source.json.is_array()) {
        std::vector<double> times;
        read(source, times);
        value = std::move(times);
    } else if (source.json == "continuous") {
        value = Schedule();
    } else {
        source.refuseShape(R"("continuous", a count or a list of times)");
    }
}

}  // namespace optionscope::json
