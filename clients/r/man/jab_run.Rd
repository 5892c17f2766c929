\name{jab_run}
\alias{jab_run}
\alias{jab_compare}
\alias{jab_variance}
\alias{jab_block_length}
\alias{jab_available}
\title{Intervals, tests and comparisons for time series}
\description{
  \code{jab_run} gives an estimate with its calibrated interval. \code{jab_compare} tells which columns beat a benchmark, and
  which may be the best. \code{jab_variance} gives a standard error, and \code{jab_block_length} a block length.
  \code{jab_available} tells whether the \code{jab} program can be found, on the path or by the variable \code{JAB_EXECUTABLE}.
}
\usage{
jab_run(data, statistic = "mean", ..., each = FALSE, by = NULL)
jab_compare(data, statistic = "mean", ...)
jab_variance(data, statistic = "mean", ...)
jab_block_length(data, statistic = "mean", ...)
jab_available()
}
\arguments{
  \item{data}{A vector, a \code{ts}, a matrix, a list of vectors or a data frame, with the oldest row first. The times come
    from a \code{ts}, or from a data frame's one column of dates.}
  \item{statistic}{A name such as \code{"sharpe"} or \code{"quantile:0.9"}, or a formula of the columns as text.}
  \item{...}{The options of the command of the same name, in snake case: \code{column}, \code{level}, \code{null},
    \code{block_length}, \code{replicates}, \code{seed}, \code{benchmark}, \code{better}, \code{actual} and so on.
    Also \code{chain} (as for \code{by}), \code{threads}, \code{cluster} (a server's URL), \code{label},
    \code{report} (the path of an HTML file to write), \code{plugins} and \code{progress}.}
  \item{each}{Whether to analyse every column by itself.}
  \item{by}{The name of a column, or a label for each row, that parts a long table into series.}
}
\value{
  A \code{\link{jab_result}}. Bad input is an error of class \code{jab_input_error}. A reason to doubt the answer is a warning
  of class \code{jab_warning}. Both have a \code{code}.
}
\examples{
if (jab_available()) {
  confint(jab_run(diff(log(EuStockMarkets[, "DAX"])), replicates = 1000, jab = "off"))
}
}
