#include "optionscope/json/pictures.hpp"

namespace optionscope::json {

Json write(Writer /*unused*/, const Series& series) {
    return Object()
        .add("name", series.name)
        .add("role", series.role)
        .add("style", series.style)
        .add("x", series.x)
        .add("y", series.y)
        .take();
}

Json write(Writer /*unused*/, const Region& region) {
    return Object().add("name", region.name).add("role", region.role).add("boxes", region.boxes).take();
}

Json write(Writer /*unused*/, const Marker& marker) {
    return Object().add("label", marker.label).add("at", marker.at).add("isUpright", marker.isUpright).take();
}

Json write(Writer /*unused*/, const Plot& plot) {
    return Object()
        .add("caption", plot.caption)
        .add("xLabel", plot.xLabel)
        .add("yLabel", plot.yLabel)
        .add("series", plot.series)
        .add("regions", plot.regions)
        .add("markers", plot.markers)
        .add("logX", plot.logX)
        .add("logY", plot.logY)
        .take();
}

Json write(Writer /*unused*/, const WorkingLine& line) {
    return Object().add("name", line.name).add("arithmetic", line.arithmetic).add("value", line.value).take();
}

Json write(Writer /*unused*/, const WorkingTable& table) {
    return Object()
        .add("caption", table.caption)
        .add("headings", table.headings)
        .add("rows", table.rows)
        .add("rowNames", table.rowNames)
        .take();
}

Json write(Writer /*unused*/, const TreeNode& node) {
    return Object()
        .add("id", node.id)
        .add("time", node.time)
        .add("height", node.height)
        .add("price", node.price)
        .add("value", node.value)
        .add("state", node.state)
        .add("notes", node.notes)
        .add("next", node.next)
        .add("isFine", node.isFine)
        .take();
}

Json write(Writer /*unused*/, const TreePicture& tree) {
    return Object()
        .add("caption", tree.caption)
        .add("nodes", tree.nodes)
        .add("markers", tree.markers)
        .add("selected", tree.selected)
        .take();
}

Json write(Writer /*unused*/, const Menu::Option& option) {
    return Object().add("name", option.name).add("label", option.label).take();
}

Json write(Writer /*unused*/, const Menu& menu) {
    return Object()
        .add("name", menu.name)
        .add("label", menu.label)
        .add("options", menu.options)
        .add("chosen", menu.chosen)
        .take();
}

Json write(Writer /*unused*/, const Workings& workings) {
    return Object()
        .add("summary", workings.summary)
        .add("lines", workings.lines)
        .add("tables", workings.tables)
        .add("plot", workings.plot)
        .add("tree", workings.tree)
        .add("menus", workings.menus)
        .take();
}

}  // namespace optionscope::json
