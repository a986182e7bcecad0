using Idem.Engine.Facts;
using Idem.Engine.Terms;

namespace Idem.Engine.Transactions;

/// <summary>Collects the steps of a write for a journal, joining runs of single quads into one step.</summary>
internal sealed class ChangeLog
{
    private readonly List<Change> _changes = [];
    private readonly List<EncodedQuad> _run = [];
    private (bool IsAddition, TermDictionary? Terms) _kindOfRun;

    public IReadOnlyList<Change> Changes
    {
        get
        {
            EndRun();
            return _changes;
        }
    }

    public void Record(Change change)
    {
        EndRun();
        _changes.Add(change);
    }

    public void Record(bool isAddition, TermDictionary terms, EncodedQuad quad)
    {
        if (_kindOfRun != (isAddition, terms))
            EndRun();
        _kindOfRun = (isAddition, terms);
        _run.Add(quad);
    }

    private void EndRun()
    {
        if (_run.Count > 0)
            _changes.Add(new QuadChange(_kindOfRun.IsAddition, _kindOfRun.Terms!, [_run.ToArray()]));
        _run.Clear();
    }
}
