test_that("functions are a generator and a procedure, and leave the user's stream alone", {
  need_jab()
  student <- function(data) {
    if (runif(1) < 0.02) stop("bad luck")
    test <- t.test(data$x)
    list(estimate = test$estimate, lower = test$conf.int[1], upper = test$conf.int[2], p_value = test$p.value)
  }
  study <- list(
    runs = 600, sizes = 10,
    models = list(generator = function(n, true_mean) rnorm(n, true_mean), grid = list(true_mean = 3), truth = list(value = 3)),
    analyses = list(list(procedure = student), list(name = "ours", block_length = 1, replicates = 100, runs = 40))
  )
  set.seed(1)
  result <- quietly(jab_campaign(study))
  after <- runif(1)

  table <- as.data.frame(result)
  coverage <- table[table$quantity == "interval" & table$measure == "coverage", ]
  expect_lt(abs(coverage$value - 0.95), 4 * coverage$monte_carlo_error)
  expect_match(result$cells[[1]]$failures[[1]]$message, "bad luck")
  expect_identical(result$cells, quietly(jab_campaign(study, threads = 1))$cells)
  set.seed(1)
  expect_identical(after, runif(1))
})

test_that("an interrupt stops the job, and the next one runs", {
  need_jab()
  skip_on_os("windows")
  script <- paste(
    "library(jabcluster)",
    "tryCatch(jab_run((1:500)^2 %% 17, 'sd', replicates = 1e10, jab = 'off', progress = TRUE), interrupt = function(e) NULL)",
    "cat('mean', suppressWarnings(jab_variance(c(1, 5, 2, 4), block_length = 1))$estimates[[1]]$value)",
    sep = "; "
  )
  session <- processx::process$new(file.path(R.home("bin"), "Rscript"), c("-e", script), stdout = "|", stderr = "|")
  on.exit(session$kill())
  wait_for("%", session$read_error)
  session$interrupt()
  session$wait(60000L)
  expect_match(session$read_output(), "mean 3")
})

test_that("a cluster gives the same numbers", {
  need_jab()
  serve <- c("serve", "--urls", "http://127.0.0.1:0", "--data", tempfile())
  server <- processx::process$new(jabcluster:::jab_executable(), serve, stdout = "|")
  on.exit(server$kill())
  log <- wait_for("is ready", server$read_output)
  url <- regmatches(log, regexpr("http://127.0.0.1:[0-9]+", log))
  run <- function(...) quietly(jab_run(Nile, replicates = 1000, ...))$estimates
  expect_identical(run(cluster = url), run())
})
