using JabCluster.Grains;

namespace JabCluster.Silo;

/// <summary>The caller of one HTTP request, and the services that act for it.</summary>
internal sealed class CallScope
{
    /// <summary>Set by the <see cref="Gatekeeper"/>. An open route has none, and so can use none of these services.</summary>
    public Caller? Caller { get; set; }

    public static void Register(IServiceCollection services) =>
        services
            .AddScoped<CallScope>()
            .AddScoped(scope =>
                scope.GetRequiredService<CallScope>().Caller ?? throw new InvalidOperationException("The call has no caller.")
            )
            .AddScoped(scope => scope.GetRequiredService<SideThreads>().Of(scope.GetRequiredService<Caller>().Name))
            .AddScoped<JobIntake>()
            .AddScoped<JobService>()
            .AddScoped<SubmissionReader>();
}

/// <summary>
/// Marks a route that needs another right than its method suggests: a GET reads jobs, and all else changes them.
/// </summary>
internal sealed record NeededRight(Right Right);
