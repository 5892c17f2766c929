reporters <- list(testthat::CheckReporter$new())
if (nzchar(Sys.getenv("R_TESTS_REPORT"))) {
  reporters <- c(reporters, testthat::JunitReporter$new(file = Sys.getenv("R_TESTS_REPORT")))
}
testthat::test_check("jabcluster", reporter = testthat::MultiReporter$new(reporters))
