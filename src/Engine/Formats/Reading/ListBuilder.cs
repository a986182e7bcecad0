using Idem.Engine.Terms;

namespace Idem.Engine.Formats.Reading;

/// <summary>Writes the cells of an RDF list as its items arrive.</summary>
internal struct ListBuilder(Document document, QuadSink sink, int graph)
{
    private readonly int _first = sink.Terms.Intern(Rdf.First);
    private readonly int _rest = sink.Terms.Intern(Rdf.Rest);
    private int _head;
    private int _last;

    public void Add(int item)
    {
        Link(sink.Batch.Ticket(sink.Keys.NewBlankNode(document)));
        sink.Add(_last, _first, item, graph);
    }

    /// <summary>Returns the list: its first cell, or <c>rdf:nil</c>.</summary>
    public int Finish()
    {
        Link(sink.Terms.Intern(Rdf.Nil));
        return _head;
    }

    private void Link(int cell)
    {
        if (_last == TermId.None)
            _head = cell;
        else
            sink.Add(_last, _rest, cell, graph);
        _last = cell;
    }
}
