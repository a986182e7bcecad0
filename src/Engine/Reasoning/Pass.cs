using Idem.Engine.Facts;

namespace Idem.Engine.Reasoning;

/// <summary>What one run of the reasoner has from its write.</summary>
/// <param name="Workers">The threads.</param>
/// <param name="Report">Where counts and findings go.</param>
/// <param name="Progress">Who is told how far it has come.</param>
/// <param name="MaxCliqueSize">The size past which a merge refuses the write.</param>
/// <param name="Cancellation">Stops it, and leaves the store for the write to roll back.</param>
internal sealed record Pass(
    Workers Workers, Report Report, IProgress<WriteProgress>? Progress, int? MaxCliqueSize, CancellationToken Cancellation);

/// <summary>What the reasoner did and found during one write.</summary>
internal sealed class Report
{
    public long RuleApplications { get; set; }

    public long Derivations { get; set; }

    public List<Violation> Violations { get; } = [];

    public List<string> Warnings { get; } = [];

    public Profile Profile { get; } = new();
}
