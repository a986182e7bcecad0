namespace Idem.Engine.Formats.Writing;

/// <summary>N-Triples and N-Quads.</summary>
internal sealed class LineWriter(bool withGraphs) : StatementWriter
{
    protected override void Append(
        ReadOnlySpan<byte> subject, ReadOnlySpan<byte> predicate, ReadOnlySpan<byte> @object, ReadOnlySpan<byte> graph)
    {
        Output.AppendTerm(subject).Append((byte)' ').AppendTerm(predicate).Append((byte)' ').AppendTerm(@object);
        if (withGraphs && !graph.IsEmpty)
            Output.Append((byte)' ').AppendTerm(graph);
        Output.Append(" .\n"u8);
    }
}
