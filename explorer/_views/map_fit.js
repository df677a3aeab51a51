// Shows the box in `focus.tags` as large as it fits, with one scale for x and y.
const [left, bottom, right, top] = focus.tags
const [width, height] = ["inner_width", "inner_height"].map((name) => plot.properties[name].is_unset ? 0 : plot[name])
if (!width || !height || right === undefined) return
const unit = Math.max((right - left) / width, (top - bottom) / height) / 2
plot.x_range.setv({start: (left + right) / 2 - unit * width, end: (left + right) / 2 + unit * width})
plot.y_range.setv({start: (bottom + top) / 2 - unit * height, end: (bottom + top) / 2 + unit * height})
