# Seconds that SimDesign takes for the tsboot half of samples/r-program. Usage: simdesign.R SAMPLE RUNS CORES

arguments <- commandArgs(trailingOnly = TRUE)
own <- new.env()
sys.source(arguments[1], own)
cores <- as.integer(arguments[3])

seconds <- system.time(
  result <- SimDesign::runSimulation(
    design = SimDesign::createDesign(n = 100),
    replications = as.integer(arguments[2]),
    generate = function(condition, fixed_objects) {
      fixed_objects$generate(condition$n, list(base = 0.6))$columns$x
    },
    analyse = function(condition, dat, fixed_objects) {
      unlist(fixed_objects$analyse(dat, list(replicates = 199)))
    },
    summarise = function(condition, results, fixed_objects) {
      c(coverage = mean(results$lower <= 0 & results$upper >= 0))
    },
    fixed_objects = as.list(own), parallel = cores > 1, ncores = cores, seed = 1, save = FALSE, verbose = FALSE
  )
)
cat(seconds[["elapsed"]], result$coverage, "\n")
