\name{jab_result}
\alias{jab_result}
\alias{print.jab_result}
\alias{summary.jab_result}
\alias{print.jab_summary}
\alias{confint.jab_result}
\alias{as.data.frame.jab_result}
\title{The answer to a job}
\description{
  A result is the list of the JSON that the \code{jab} command prints. \code{print} shows it as the command does, and
  \code{summary} adds what each figure means.
}
\usage{
\method{print}{jab_result}(x, ...)
\method{summary}{jab_result}(object, ...)
\method{confint}{jab_result}(object, parm, level = NULL, ...)
\method{as.data.frame}{jab_result}(x, ...)
}
\arguments{
  \item{x, object}{A result.}
  \item{parm}{The rows to keep, by name or number.}
  \item{level}{If given, it must be the level that the job was run at.}
  \item{...}{Not used.}
}
\value{
  \code{confint} gives a matrix of the calibrated intervals, or of the bootstrap's own where there are none. For a comparison
  they are the joint intervals of the differences. An open end is infinite.
  \code{as.data.frame} gives a row for each estimate, series, candidate or measure.
}
