using Idem.Engine.Equality;
using Idem.Engine.Facts;
using Idem.Engine.Terms;

namespace Idem.Engine.Reasoning.Programs;

/// <summary>The two facts of one cell of a list.</summary>
internal readonly record struct Cell(Fact First, Fact Rest);

/// <summary>Reads the lists in axioms from stored facts, taking each clique once.</summary>
internal sealed class RdfLists(FactView facts, Cliques cliques, RuleProgram program)
{
    /// <summary>How many alternatives are tried in a list whose cells have several firsts or rests.</summary>
    public const int MostAlternatives = 1_000;

    private readonly int _nil = cliques.Representative(program.IdOf(Rdf.Nil));

    public int First { get; } = program.Cliques.Representative(program.IdOf(Rdf.First));

    public int Rest { get; } = program.Cliques.Representative(program.IdOf(Rdf.Rest));

    /// <summary>Whether some list had more alternatives than were tried.</summary>
    public bool GaveUp { get; private set; }

    /// <summary>Each path from a cell to <c>rdf:nil</c> that passes no cell twice. A well-formed list has one.</summary>
    public IEnumerable<Cell[]> Readings(int head)
    {
        var path = new List<Cell>();
        var passed = new HashSet<int>();
        var pending = new Stack<(int Depth, Cell Cell)>();
        int alternatives = 0;
        Enter(head);
        while (pending.TryPop(out var next))
        {
            var (depth, cell) = next;
            if (depth < path.Count && ++alternatives > MostAlternatives)
            {
                GaveUp = true;
                yield break;
            }

            for (; path.Count > depth; path.RemoveAt(path.Count - 1))
                passed.Remove(cliques.Representative(path[^1].First.Subject));
            path.Add(cell);
            passed.Add(cliques.Representative(cell.First.Subject));
            if (cliques.Representative(cell.Rest.Object) == _nil)
                yield return [.. path];
            if (!passed.Contains(cliques.Representative(cell.Rest.Object)))
                Enter(cell.Rest.Object);
        }

        void Enter(int subject)
        {
            foreach (var rest in Choices(subject, Rest))
            {
                foreach (var first in Choices(subject, First))
                    pending.Push((path.Count, new Cell(first, rest)));
            }
        }
    }

    /// <summary>The cells from which a list leads through some row from <paramref name="firstRow"/> on.</summary>
    public HashSet<int> ChangedSince(int firstRow)
    {
        var cells = facts.RowsSince(firstRow, First).Concat(facts.RowsSince(firstRow, Rest)).Select(row => facts[row].Subject).ToHashSet();
        for (var pending = new Stack<int>(cells); pending.TryPop(out int cell);)
        {
            foreach (var link in facts.Scan(0, Rest, cell))
            {
                if (cells.Add(link.Subject))
                    pending.Push(link.Subject);
            }
        }

        return cells;
    }

    private Fact[] Choices(int cell, int predicate)
    {
        var rows = facts.Scan(cell, predicate, 0);
        if (!rows.MoveNext())
            return [];

        var first = rows.Current;
        return rows.MoveNext() ? [.. Enumerable.DistinctBy([first, rows.Current, .. rows], CliqueOfObject)] : [first];
    }

    private int CliqueOfObject(Fact fact) => cliques.Representative(fact.Object);
}
