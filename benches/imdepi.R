# The polygons of the surveillance package's `imdepi`, and the time that its C engine takes for a power law over them.
# Writes the seconds, and then a line for each ring: its polygon, that one's integral, whether it is a hole, and its x and y.
suppressMessages(library(surveillance))
data(imdepi)
regions <- imdepi$events$.influenceRegion
engine <- siaf.powerlaw(engine = "C")$F
integrate_all <- function() {
  vapply(regions, engine, 0, f = NULL, siafpars = log(c(4.6, 2.47)), type = 1)
}
values <- integrate_all()
cat(median(replicate(5, system.time(integrate_all())[["elapsed"]])), "\n")
for (k in seq_along(regions)) {
  for (ring in spatstat.geom::as.polygonal(regions[[k]])$bdry) {
    numbers <- c(k, values[k], spatstat.utils::is.hole.xypolygon(ring), rbind(ring$x, ring$y))
    cat(sprintf("%.17g", numbers), "\n")
  }
}
