#include <algorithm>
#include <array>
#include <filesystem>
#include <fstream>
#include <map>
#include <stdexcept>

#include "json/calls.hpp"
#include "support.hpp"

namespace {

Json::json_pointer pointerTo(std::string path) {
    std::replace(path.begin(), path.end(), '.', '/');
    return Json::json_pointer(path.empty() ? "" : '/' + path);
}

/// The keys are described in tests/cases/README.md.
void checkAnswer(const Json& expected, const Json& answer) {
    if (expected.contains("price")) {
        const auto price = answer.at("price").get<double>();
        double tolerance = expected.at("tolerance");
        if (expected.contains("standardError")) {
            const auto error = answer.at("standardError").get<double>();
            CHECK(error >= expected["standardError"][0].get<double>());
            CHECK(error <= expected["standardError"][1].get<double>());
            tolerance += 4 * error;
        }
        CHECK(price == Near{expected["price"], tolerance});
        if (expected.contains("referenceError")) {
            const auto estimate = answer.at("errorEstimate").get<double>();
            CHECK(price == Near{expected["price"], estimate + expected["referenceError"].get<double>()});
            CHECK(estimate <= expected["request"]["method"]["tolerance"].get<double>());
        }
    }
    if (expected.contains("brackets")) {
        const auto bound = [&](const char* name) { return answer.at("bounds").at(name).get<double>(); };
        CHECK(bound("lower") - 3 * bound("lowerStandardError") <= expected["brackets"][1].get<double>());
        CHECK(bound("upper") + 3 * bound("upperStandardError") >= expected["brackets"][0].get<double>());
        CHECK(std::max({bound("upper") - bound("lower"), bound("lowerStandardError"), bound("upperStandardError")}) <=
              expected["widestGap"].get<double>());
    }
    const Json expectations = expected.value("expect", Json::object());
    for (const auto& item : expectations.items()) {
        const std::string pointer = pointerTo(item.key()).to_string();
        CAPTURE(pointer);
        if (const std::string_view length = "/length"; pointer.ends_with(length)) {
            const Json::json_pointer list(pointer.substr(0, pointer.size() - length.size()));
            CHECK(answer.at(list).size() == item.value()[0].get<std::size_t>());
            continue;
        }
        if (expected.value("orLeftOut", false) && !answer.contains(Json::json_pointer(pointer))) {
            CHECK(!answer.at("warnings").empty());
            continue;
        }
        CHECK(answer.at(Json::json_pointer(pointer)).get<double>() == Near{item.value()[0], item.value()[1]});
    }
    const Json truths = expected.value("truth", Json::object());
    for (const auto& item : truths.items()) {
        const auto [value, referenceError, allowed] = item.value().get<std::array<double, 3>>();
        const bool isPrice = item.key() == "price";
        const auto read = [&](const std::string& path) { return answer.at(pointerTo(path)).get<double>(); };
        const double estimate = read(isPrice ? "errorEstimate" : "greekErrorEstimates." + item.key());
        const Near truth{value, std::min(allowed, estimate) + referenceError};
        CAPTURE(item.key());
        CHECK(read(isPrice ? "price" : "greeks." + item.key()) == truth);
        CHECK(estimate <= 2 * allowed);
    }
}

/// Every case, by the name of its test.
const std::map<std::string, Json>& referenceCases() {
    static const auto cases = [] {
        std::map<std::string, Json> found;
        for (const auto& entry : std::filesystem::directory_iterator(OPTIONSCOPE_CASES)) {
            if (entry.path().extension() != ".json") continue;
            const std::string prefix = "cases/" + entry.path().filename().string() + ": ";
            for (const Json& expected : Json::parse(std::ifstream(entry.path()))) {
                const std::string name = prefix + expected.at("name").get<std::string>();
                if (!found.emplace(name, expected).second) throw std::runtime_error("Two cases are named " + name);
            }
        }
        return found;
    }();
    return cases;
}

/// A test takes no arguments, so it finds its case by its own name.
void checkCurrentCase() {
    const Json& expected = referenceCases().at(doctest::getContextOptions()->currentTest->m_name);
    const Json state = finalState(expected.value("call", "price"), expected["request"].dump());
    INFO(expected.dump(), "\ngave ", state.dump());
    if (expected.contains("refuse")) {
        CHECK(state.at("error")["code"] == expected["refuse"]["code"]);
        CHECK(
            state.at("error")["field"].get<std::string>().starts_with(expected["refuse"]["field"].get<std::string>()));
    } else {
        checkAnswer(expected, state.at("answer"));
    }
}

// This is what TEST_CASE expands to. The macro itself cannot take names that are read from files.
[[maybe_unused]] const bool casesAreRegistered = [] {
    using namespace doctest::detail;
    for (const auto& entry : referenceCases())
        regTest(TestCase(checkCurrentCase, __FILE__, __LINE__, TestSuite{} * "") * entry.first.c_str());
    return true;
}();

}  // namespace

TEST_CASE("the reference cases are found") { CHECK(!referenceCases().empty()); }
