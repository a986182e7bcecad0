using Idem.Engine.Equality;
using Idem.Engine.Facts;
using Idem.Engine.Terms;
using Idem.Engine.Transactions;
using Idem.Sparql.Syntax;

namespace Idem.Sparql.Updates;

/// <summary>
/// CREATE, CLEAR, DROP, ADD, COPY and MOVE. They read only asserted quads, so they need no reasoning first.
/// DEFAULT means what was asserted in the default graph itself, even where that graph is read as the union of all.
/// </summary>
internal static class GraphManagement
{
    public static void Apply(UpdateOperation operation, Write write)
    {
        var current = write.Store.Current(write.Workers);
        switch (operation)
        {
            case Create { IsSilent: false } create when Find(create.Graph, current) is not null:
                throw create.Failure($"The graph {create.Graph} exists already. Write CREATE SILENT to allow that.");
            case Clear clear when Find(clear.Graph, current) is { } graph:
                write.ClearGraph(graph);
                break;
            case ClearNamed clear:
                foreach (int graph in current.NamedGraphs.Graphs().ToList())
                    write.ClearGraph(graph);
                if (clear.AndDefault)
                    write.ClearGraph(TermId.None);
                break;
            case Transfer transfer when transfer.Source != transfer.Target:
                Transfer(transfer, current, write);
                break;
        }
    }

    private static void Transfer(Transfer transfer, Closure current, Write write)
    {
        // Were a missing source taken for an empty one, a misspelt name would wipe the target.
        if (Find(transfer.Source, current) is not { } source)
        {
            if (transfer.IsSilent)
                return;
            throw transfer.Failure($"There is no graph {transfer.Source}. Write SILENT to allow that.");
        }

        int target = transfer.Target is null ? TermId.None : write.Terms.Writer.Intern(transfer.Target);
        var quads = source == TermId.None ? current.AssertedInDefaultGraph() : current.NamedGraphs.Scan(default, source);
        EncodedQuad[] copies = [.. quads.Select(quad => quad with { Graph = target })];
        if (transfer.ClearsTarget)
            write.ClearGraph(target);

        // Adding before clearing keeps a moved triple asserted throughout, so that its inferences need not be made again.
        write.Add([copies]);
        if (transfer.ClearsSource)
            write.ClearGraph(source);
    }

    /// <summary>The id of a graph that exists. The default graph always does.</summary>
    private static int? Find(Iri? name, Closure current) =>
        name is null ? TermId.None : current.Terms.Find(name) is var id && current.NamedGraphs.HasGraph(id) ? id : null;
}
