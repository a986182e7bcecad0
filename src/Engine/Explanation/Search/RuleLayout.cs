using Idem.Engine.Expressions;
using Idem.Engine.Reasoning.Plans;
using Idem.Engine.Reasoning.Programs;
using Idem.Engine.Terms;

namespace Idem.Engine.Explanation.Search;

/// <summary>A rule put together again: the registers of its shape, then further ones for the terms of its axioms and their list.</summary>
internal sealed class RuleLayout
{
    private readonly List<(int Term, int Name, Operand? Operand)> _registers = [];
    private readonly Dictionary<int, int> _parameters = [];
    private readonly RuleProgram _program;

    public RuleLayout(ProofRule rule, RuleProgram program)
    {
        _program = program;
        var (head, body) = (rule.Shape.Head, rule.Shape.Body);
        foreach (var (register, operand) in rule.Compiled.Operands.Index())
        {
            _registers.Add((rule.TermIn(register), operand is Constant constant ? program.IdOf(constant.Term) : TermId.None, operand));
            if (operand is Parameter parameter)
                _parameters[parameter.Index] = register;
        }

        Atoms = rule.Axioms is { } axioms ? [.. AtomsOf(axioms), .. body.Atoms] : body.Atoms;
        Terms = [.. _registers.Select(register => register.Term)];
        Names = [.. _registers.Select(register => register.Name)];
        Operands = [.. _registers.Select(register => register.Operand)];

        var matched = Atoms.SelectMany(atom => atom.All).ToHashSet();
        Keys = [.. body.Parts.OfType<AggregationPart>().SelectMany(part => part.Reads).Except(matched)];
        Named = [.. body.Parts.SelectMany(part => part.NeedsNames.Concat(TargetsOf(part))).Distinct()];
        int[] values = [.. body.Parts.OfType<ValuePart>().Select(link => link.Value)];
        Variables =
            [.. matched.Union([.. head.All, .. Keys, .. values]).Where(at => at >= rule.Shape.Constants && at < rule.Shape.Registers)];
    }

    /// <summary>The axioms, the cells of their list, then the atoms about data.</summary>
    public Slots[] Atoms { get; }

    /// <summary>The representative in each register that no match changes.</summary>
    public int[] Terms { get; }

    /// <summary>The exact name of each constant in the rule's text.</summary>
    public int[] Names { get; }

    public Operand?[] Operands { get; }

    /// <summary>The registers that a match fills with representatives.</summary>
    public int[] Variables { get; }

    /// <summary>The registers in which a builtin sees or computes one exact term.</summary>
    public int[] Named { get; }

    /// <summary>The keys of aggregates that no atom names.</summary>
    public int[] Keys { get; }

    private static IEnumerable<int> TargetsOf(Part part) => part switch
    {
        BindPart bind => [bind.Target.Register],
        AggregationPart aggregation => aggregation.Values.Select(value => value.Target.Register),
        _ => [],
    };

    private List<Slots> AtomsOf(Axioms axioms)
    {
        var pattern = axioms.Template.Pattern;
        int[] registers = new int[axioms.Registers.Length];
        for (int index = 1; index < registers.Length; index++)
        {
            var operand = pattern.Operands[index];
            registers[index] = operand is Constant constant ? AddConstant(constant.Term) : RegisterOf(index, axioms.Registers[index]);
            _registers[registers[index]] = _registers[registers[index]] with { Operand = operand };
        }

        List<Slots> atoms = [.. pattern.Shape.Body.Atoms.Select(atom => atom.Select(index => registers[index]))];
        if (axioms.Cells.Length > 0)
            AddCells(axioms, registers[axioms.Template.ListRegister], atoms);
        return atoms;
    }

    private void AddCells(Axioms axioms, int cell, List<Slots> atoms)
    {
        var (first, rest) = (AddConstant(Rdf.First), AddConstant(Rdf.Rest));
        bool isRepeated = axioms.Template.ListUse == Magic.RepeatedMember;
        var parameters = axioms.Members.Index().ToDictionary(at => at.Item, at => axioms.Registers.Length + (isRepeated ? 0 : at.Index));
        foreach (var (place, facts) in axioms.Cells.Index())
        {
            int member = parameters.TryGetValue(place, out int index) ? RegisterOf(index, facts.First.Object) : Add(facts.First.Object);
            int next = place == axioms.Cells.Length - 1 ? AddConstant(Rdf.Nil) : Add(facts.Rest.Object);
            atoms.AddRange(new Slots(cell, first, member), new Slots(cell, rest, next));
            cell = next;
        }
    }

    private int RegisterOf(int parameter, int term) => _parameters.TryGetValue(parameter, out int register) ? register : Add(term);

    private int AddConstant(Term term) => Add(_program.IdOf(term), name: _program.IdOf(term));

    private int Add(int term, int name = TermId.None)
    {
        _registers.Add((_program.Cliques.Representative(term), name, null));
        return _registers.Count - 1;
    }
}
