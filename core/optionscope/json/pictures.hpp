#pragma once

#include "optionscope/json/write.hpp"
#include "optionscope/workings/workings.hpp"

namespace optionscope::json {

// Charts and workings as JSON. wasm/pictures.ts declares the same shapes.

Json write(Writer /*unused*/, const Series& series);
Json write(Writer /*unused*/, const Region& region);
Json write(Writer /*unused*/, const Marker& marker);
Json write(Writer /*unused*/, const Plot& plot);
Json write(Writer /*unused*/, const WorkingLine& line);
Json write(Writer /*unused*/, const WorkingTable& table);
Json write(Writer /*unused*/, const TreeNode& node);
Json write(Writer /*unused*/, const TreePicture& tree);
Json write(Writer /*unused*/, const Menu::Option& option);
Json write(Writer /*unused*/, const Menu& menu);
Json write(Writer /*unused*/, const Workings& workings);

}  // namespace optionscope::json
