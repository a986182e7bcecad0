using System.Runtime.InteropServices;
using Idem.Engine.Equality;
using Idem.Engine.Expressions;
using Idem.Engine.Facts;
using Idem.Engine.Reasoning.Plans;

namespace Idem.Engine.Reasoning.Programs;

/// <summary>
/// Keeps the specialised clauses in step with the stored axioms: each lives exactly as long as all the facts that gave it.
/// </summary>
internal sealed class Specialiser(RuleProgram program)
{
    private static readonly int[][] NoMembers = [[]];

    private readonly Dictionary<Fact, List<Origin>> _byAxiom = [];
    private readonly Dictionary<CompiledRule, int[]> _constants = new(ReferenceEqualityComparer.Instance);

    /// <summary>Whether some clause was specialised against a fact. Workers may ask during a round.</summary>
    public bool IsAxiom(Fact fact) => _byAxiom.ContainsKey(fact);

    /// <summary>Adds the clauses for the matches that a finder has collected.</summary>
    public void Specialise(AxiomFinder finder, RdfLists lists)
    {
        foreach (var (template, registers) in finder.TakeMatches())
        {
            var atoms = template.Pattern.Shape.Body.Atoms;
            var axioms = new Fact[atoms.Length];
            for (int at = 0; at < axioms.Length; at++)
                axioms[at] = atoms[at].Read(registers);

            if (template.ListRegister == 0)
            {
                Add(template, axioms, registers, NoMembers);
                continue;
            }

            foreach (var cells in lists.Readings(registers[template.ListRegister]))
            {
                int[] members = Array.ConvertAll(cells, cell => cell.First.Object);
                Fact[] withCells = [.. axioms, .. MemoryMarshal.Cast<Cell, Fact>(cells.AsSpan())];
                Add(template, withCells, registers, Choose(template, members, finder.Cliques));
            }
        }
    }

    /// <summary>Withdraws what was specialised against a fact that is outdated or in doubt. Returns the clauses that go with it.</summary>
    public List<Clause> Withdraw(Fact axiom)
    {
        List<Clause> removed = [];
        while (_byAxiom.TryGetValue(axiom, out var origins))
        {
            var origin = origins[^1];
            foreach (var fact in origin.Axioms)
            {
                if (_byAxiom.TryGetValue(fact, out var others) && others.Remove(origin) && others.Count == 0)
                    _byAxiom.Remove(fact);
            }

            removed.AddRange(program.Remove(origin));
        }

        return removed;
    }

    /// <summary>The members that each clause is about.</summary>
    private static IEnumerable<int[]> Choose(Template template, int[] members, Cliques cliques) =>
        template.ListUse == Magic.Member ? members.Select(member => new[] { member })
        : template.ListUse == Magic.LaterMember
            ? members.SelectMany((member, index) => members.Skip(index + 1).Select(later => new[] { member, later }))
        : template.ListUse == Magic.RepeatedMember
            ? members.GroupBy(cliques.Representative).Where(same => same.Count() > 1).Select(same => same.Take(2).ToArray())
        : [members];

    private void Add(Template template, Fact[] axioms, int[] registers, IEnumerable<int[]> choices)
    {
        foreach (var known in CollectionsMarshal.AsSpan(_byAxiom.GetValueOrDefault(axioms[0])))
        {
            if (ReferenceEquals(known.Rule, template.Rule) && known.Axioms.AsSpan().SequenceEqual(axioms))
                return;
        }

        var origin = new Origin(template.Rule, RuleKind.Specialised, axioms);
        foreach (int[] members in choices)
        {
            foreach (var instance in template.Instances(members.Length))
            {
                int[] written = Fill(instance, registers, members);
                if (!IsTautology(instance.Shape, written))
                    program.AddSpecialised(instance.Shape, written, origin);
            }
        }

        foreach (var axiom in origin.Clauses.Count == 0 ? [] : axioms)
            (CollectionsMarshal.GetValueRefOrAddDefault(_byAxiom, axiom, out _) ??= new(1)).Add(origin);
    }

    private int[] Fill(CompiledRule instance, int[] registers, int[] members)
    {
        int[] written = members.Length > 2 ? instance.Constants(program.IdOf)
            : [.. CollectionsMarshal.GetValueRefOrAddDefault(_constants, instance, out _) ??= instance.Constants(program.IdOf)];
        for (int register = 1; register < written.Length; register++)
        {
            if (instance.Operands[register] is Parameter { Index: var index })
                written[register] = index < registers.Length ? registers[index] : members[index - registers.Length];
        }

        return written;
    }

    // Such as C[?x] :- C[?x], since every class is a subclass of itself.
    private static bool IsTautology(Shape shape, int[] written)
    {
        foreach (var atom in shape.Body.Atoms)
        {
            if (shape.HasHead && ResolveAll(atom) == ResolveAll(shape.Head))
                return true;
        }

        return false;

        Fact ResolveAll(Slots atom) => new(Resolve(atom.Subject), Resolve(atom.Predicate), Resolve(atom.Object));

        int Resolve(int register) => shape.IsConstant(register) ? written[register] : -register;
    }
}

/// <summary>Collects the matches of templates, for the <see cref="Specialiser"/> to take when the round ends.</summary>
internal sealed class AxiomFinder(RuleProgram program) : ClauseMatcher(program)
{
    private List<(Template, int[])> _matches = [];

    public bool HasMatches => _matches.Count > 0;

    public override bool Conclude(Fact head)
    {
        _matches.Add((Clause.Template!, Registers[..Clause.Shape.Registers]));
        return false;
    }

    public List<(Template Template, int[] Registers)> TakeMatches()
    {
        var matches = _matches;
        _matches = [];
        return matches;
    }
}
