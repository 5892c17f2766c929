returns <- as.data.frame(diff(log(EuStockMarkets))[1:200, ])

test_that("each kind gives the command's numbers to the last digit", {
  need_jab()
  expect_identical(
    numbers(quietly(jab_run(returns, "sharpe", column = "DAX", null = 1 / 3, replicates = 1e5, jab = "off"))),
    command("run", returns, "--statistic=sharpe", "--column=DAX", "--null=0.3333333333333333", "--replicates=1e5", "--jab=off")
  )
  expect_identical(numbers(quietly(jab_run(returns, each = TRUE))), command("run", returns, "--each"))
  expect_identical(
    numbers(quietly(jab_compare(as.matrix(returns), better = "higher", replicates = 500))),
    command("compare", returns, "--better=higher", "--replicates=500")
  )
  expect_identical(
    numbers(quietly(jab_variance(returns$SMI, method = "influence", lag_weights = 1))),
    command("variance", list(x = returns$SMI), "--method=influence", "--lag-weights=1")
  )
  expect_identical(numbers(quietly(jab_block_length(returns["CAC"]))), command("block-length", returns["CAC"]))
})

test_that("a ts and a column of dates give the time", {
  need_jab()
  slope <- function(data) quietly(jab_run(data, "trend", replicates = 1000, jab = "off"))$estimates[[1]]$value
  years <- as.vector(time(Nile))
  expect_equal(slope(ts(as.vector(Nile), frequency = 4)), 4 * unname(coef(lm(Nile ~ years))[2]))
  dated <- data.frame(flow = as.vector(Nile), day = as.Date("2020-01-01") + 2 * years, note = "calm")
  expect_equal(slope(dated), slope(transform(dated, day = as.Date("2020-01-01") + years)) / 2)
})

test_that("a result prints, and gives its calibrated interval and a data frame", {
  need_jab()
  result <- quietly(jab_run(returns$DAX, level = 0.9, replicates = 1000))
  calibrated <- result$estimates[[1]]$calibrated
  expect_identical(confint(result), rbind(mean = c(lower = calibrated$lower, upper = calibrated$upper)))
  expect_identical(as.data.frame(result)$standard_error, calibrated$standardError)
  expect_error(confint(result, level = 0.95), "level = 0.95")
  expect_output(print(result), "90% calibrated")
  expect_output(print(summary(result)), "jackknife-after-bootstrap")
  expect_identical(confint(quietly(jab_run(returns$DAX, side = "lower", replicates = 1000)))[, "upper"], Inf)
  expect_identical(rownames(confint(quietly(jab_compare(returns, "sharpe", replicates = 500)))), c("SMI", "CAC", "FTSE"))
})

test_that("labels part the rows, and a bad series stops no other", {
  need_jab()
  long <- data.frame(shop = factor(rep(c("b", "a"), 100)), sales = replace(returns$DAX, 51, NA))
  expect_warning(table <- as.data.frame(jab_run(long, by = "shop")), "1 of 2 series", class = "jab_warning")
  expect_equal(table$estimate, c(NA, mean(long$sales[long$shop == "a"])))
  expect_identical(quietly(jab_run(returns$DAX, chain = long$shop, replicates = 1000))$chains, 2L)
})

test_that("bad input is an error in R's words", {
  need_jab()
  refuses <- function(job, words) expect_error(job, words, class = "jab_input_error")
  refuses(jab_run(c(1, NA, 3)), "row 2")
  refuses(jab_run(letters), "other than numbers")
  refuses(jab_run(factor(1:9)), "other than numbers")
  refuses(jab_run(1:20, block_length = 15), "^block_length must be from 1 to 10")
  refuses(jab_run(1:20, block_lenght = 5), "block_lenght.*block_length")
  refuses(jab_run(1:20, "mean", 0.9), "needs a name")
  refuses(jab_run(1:20, level = NA), "level")
  refuses(jab_compare(returns), "better = \"lower\"")
})
