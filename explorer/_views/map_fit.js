// Shows the box in `focus.tags` as large as it fits, with one scale for x and y.
// A resize keeps the centre and scale of a view that the user has moved.
// Bokeh gives: plot, focus, cb_obj
const size = ["inner_width", "inner_height"].map((name) => plot.properties[name].is_unset ? 0 : plot[name])
const [left, bottom, right, top] = focus.tags
if (!size.every(Boolean) || right === undefined) return
const ranges = [plot.x_range, plot.y_range], last = focus.last
const view = () => ranges.flatMap(({start, end}) => [start, end]).join()
const moved = cb_obj !== focus && last && (last.moved || last.view !== view())
const centre = moved ? ranges.map(({start, end}) => (start + end) / 2) : [(left + right) / 2, (bottom + top) / 2]
const unit = moved ? (ranges[0].end - ranges[0].start) / last.width : Math.max((right - left) / size[0], (top - bottom) / size[1])
ranges.forEach((range, i) => range.setv({start: centre[i] - unit * size[i] / 2, end: centre[i] + unit * size[i] / 2}))
focus.last = {moved, view: view(), width: size[0]}
