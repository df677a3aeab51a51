// Finds the cut nearest the mouse, and tells Python only when that changes.
// Bokeh gives: plot, series, log, marker, cb_obj
let cut = "", ring = {x: [], y: []}, nearest = Infinity
if (cb_obj.event_name !== "mouseleave") {
  const along = log ? Math.log : (x) => x
  const width = along(plot.x_range.end) - along(plot.x_range.start)
  const height = plot.y_range.end - plot.y_range.start
  for (const [name, {data}] of Object.entries(series)) {
    for (let i = 0; i < data.x.length; i++) {
      const away = Math.hypot(6 * (along(data.x[i]) - along(cb_obj.x)) / width, (data.y[i] - cb_obj.y) / height)
      if (away < nearest) [nearest, cut, ring] = [away, `${name}-${data.index[i]}`, {x: [data.x[i]], y: [data.y[i]]}]
    }
  }
}
const tap = !cb_obj.event_name.startsWith("mouse")
if (!tap && cut === marker.cut) return
marker.cut = cut
marker.setv({data: ring}, {sync: false})
clearTimeout(marker.timer)
if (tap) marker.tags = ["pick", cut, Date.now()]
else marker.timer = setTimeout(() => (marker.tags = ["preview", cut]), 15)
