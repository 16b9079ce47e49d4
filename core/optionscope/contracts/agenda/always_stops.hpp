#pragma once

#include <algorithm>
#include <vector>

#include "optionscope/contracts/agenda/agenda.hpp"

namespace optionscope {

/// Whether every path that runs these statements stops.
inline bool alwaysStops(const std::vector<Statement>& statements) {
    return std::any_of(statements.begin(), statements.end(), [](const Statement& statement) {
        return statement.type == Statement::Type::stop ||
               (statement.type == Statement::Type::condition && alwaysStops(statement.body) &&
                alwaysStops(statement.otherwise));
    });
}

}  // namespace optionscope
