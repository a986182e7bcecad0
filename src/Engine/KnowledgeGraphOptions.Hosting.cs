using System.Diagnostics.Metrics;
using Idem.Engine.Journal;

namespace Idem;

public sealed partial class KnowledgeGraphOptions
{
    /// <summary>Where the metrics of writes go. Writes are traced too if this or <see cref="LoggerFactory"/> is set.</summary>
    public IMeterFactory? MeterFactory { get; set; }

    /// <summary>What metrics and traces call the graph: its key, if it was registered under one.</summary>
    internal string Name { get; set; } = "default";

    /// <summary>Makes the database of the journal. Null for a graph in memory only.</summary>
    internal Func<IJournalDatabase>? Storage { get; set; }

    /// <summary>A journal may hold this many steps more than twice its data before a checkpoint is written. Tests lower it.</summary>
    internal int CheckpointAllowance { get; set; } = 20_000;
}
