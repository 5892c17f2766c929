namespace JabCluster.Silo;

/// <summary>
/// Brings what 0.1 stored up to date in small batches, so that a large store starts at once and its silos may go on.
/// </summary>
internal sealed class StoreUpkeep(Database database, DataSetTable dataSets)
{
    private const int Batch = 50;

    /// <returns>Whether there may be more to do.</returns>
    public async Task<bool> TidyAsync()
    {
        bool sealedJobs = await SealJobsAsync();
        bool sealedResults = await SealResultsAsync();
        if (sealedJobs || sealedResults)
        {
            return true;
        }

        // A silo that stopped between storing the data and storing their job leaves these.
        if (await database.SingleAsync<long>($"select count(*) from jab_data_sets where {DataSetTable.Unused}") > 0)
        {
            await database.FreeAsync(exclusive: true, transaction =>
                transaction.ExecuteAsync($"delete from jab_data_sets where {DataSetTable.Unused}")
            );
        }

        return await dataSets.SplitOneAsync();
    }

    private async Task<bool> SealJobsAsync()
    {
        List<JobRow> jobs = await database.ListAsync<JobRow>(
            $"select {JobRow.AllColumns(database.Now)} from jab_jobs where checksum is null limit {Batch}"
        );
        foreach (JobRow job in jobs)
        {
            // The progress of a running job may still be rewritten by a silo that keeps no checksum.
            await database.WriteAsync(exclusive: false, transaction => transaction.ExecuteAsync(
                    """
                    update jab_jobs set checksum = @checksum, error_checksum = coalesce(error_checksum, @error),
                        progress_checksum = coalesce(progress_checksum, @progress)
                    where id = @Id and checksum is null
                    """,
                    new
                    {
                        job.Id,
                        checksum = Checksum.OfRequest(job.Id, job.Request, job.DataHash, job.Caller),
                        error = Checksum.OfText(job.Id, job.Error),
                        progress = job.FinishedAt is null ? null : Checksum.OfText(job.Id, job.Progress),
                    }
                ));
        }

        return jobs.Count > 0;
    }

    private async Task<bool> SealResultsAsync()
    {
        // Results can be large, so they are read one at a time.
        List<string> ids = await database.ListAsync<string>(
            $"select job_id from jab_results where checksum is null and packed is null limit {Batch}"
        );
        foreach (string id in ids)
        {
            if (await database.SingleAsync<ResultRow>($"{ResultRow.Select} where job_id = @id", new { id }) is ResultRow result)
            {
                await database.WriteAsync(exclusive: false, transaction =>
                    transaction.ExecuteAsync(
                        "update jab_results set checksum = @Checksum where job_id = @id and checksum is null",
                        new { id, result.Sealed().Checksum }
                    )
                );
            }
        }

        return ids.Count > 0;
    }
}
