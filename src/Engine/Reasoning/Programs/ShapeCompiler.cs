using System.Collections.Concurrent;
using System.Collections.Immutable;
using System.Runtime.InteropServices;
using Idem.Engine.Expressions;
using Idem.Engine.Reasoning.Plans;
using Idem.Engine.Rules;

namespace Idem.Engine.Reasoning.Programs;

/// <summary>A shape, and what each of its registers stands for. A <see cref="Parameter"/> is a constant that an axiom supplies.</summary>
internal sealed record CompiledRule(Shape Shape, Operand[] Operands)
{
    /// <summary>The ids of the constants, by register. Parameters are left at 0.</summary>
    public int[] Constants(Func<Term, int> idOf)
    {
        int[] ids = new int[Shape.Constants];
        for (int register = 1; register < ids.Length; register++)
            ids[register] = Operands[register] is Constant constant ? idOf(constant.Term) : 0;
        return ids;
    }
}

/// <summary>Turns a head and a body into a <see cref="Shape"/>. Safe to share between threads.</summary>
internal sealed class ShapeCompiler(KnowledgeGraphOptions options, bool builtIn)
{
    private readonly ConcurrentDictionary<int[], Shape> _plainShapes = new(IdsComparer.Instance);

    /// <summary>The compiler of the built-in rules, which depend on no setting.</summary>
    public static ShapeCompiler BuiltIn { get; } = new(new KnowledgeGraphOptions(), builtIn: true);

    /// <summary>One clause for each head of a rule, or one for a constraint.</summary>
    public CompiledRule[] Compile(Rule rule) =>
        rule.Heads.IsEmpty ? [Compile(head: null, rule.Body)] : [.. rule.Heads.Select(head => Compile(head, rule.Body))];

    /// <param name="head">The head, or null for a constraint.</param>
    /// <param name="premises">The body.</param>
    /// <param name="extraConstants">Constants to keep that the rule does not use.</param>
    public CompiledRule Compile(Atom? head, ImmutableArray<Premise> premises, IEnumerable<Operand>? extraConstants = null)
    {
        var used = new List<Operand>(3 * (premises.Length + 1));
        used.AddRange(extraConstants ?? []);
        CollectIdOperands(head is null ? premises : premises.Add(head), used);
        var layout = new Layout(used);
        var body = CompileBody(premises, layout);
        var slots = head is null ? default : layout.Of(head);
        var shape = body.Parts.Length > 0 ? Create() : _plainShapes.GetOrAdd(KeyOf(slots, body, layout.Constants), _ => Create());
        return new CompiledRule(shape, layout.Operands);

        Shape Create() => new(slots, body, layout.Constants, layout.Count);
    }

    private static int[] KeyOf(Slots head, Body body, int constants) =>
        [constants, head.Subject, head.Predicate, head.Object, .. MemoryMarshal.Cast<Slots, int>(body.Atoms.AsSpan())];

    /// <summary>Lists what is matched or tested by id, as opposed to what only expressions read.</summary>
    private List<Operand> CollectIdOperands(ImmutableArray<Premise> premises, List<Operand> operands)
    {
        if (!StackGuard.HasRoom)
            return StackGuard.OnFreshStack(rest => CollectIdOperands(rest.premises, rest.operands), (premises, operands));

        foreach (var premise in premises)
        {
            switch (premise)
            {
                case Atom atom:
                    operands.AddRange(IsValueLink(atom) ? [atom.Subject, atom.Object] : [atom.Subject, atom.Predicate, atom.Object]);
                    break;
                case Condition condition when Magic.AsGuard(condition.Test, builtIn) is var (_, first, second):
                    operands.AddRange(first, second);
                    break;
                case Negation negation:
                    CollectIdOperands(negation.Body, operands);
                    break;
                case Rules.Aggregation aggregation:
                    operands.AddRange(aggregation.Keys);
                    CollectIdOperands(aggregation.Body, operands);
                    break;
            }
        }

        return operands;
    }

    private bool IsValueLink(Atom atom) => builtIn && atom.Predicate is Constant { Term: var predicate } && predicate == Magic.Value;

    private Body CompileBody(ImmutableArray<Premise> premises, Layout layout)
    {
        List<Slots> atoms = [];
        List<Part> parts = [];
        foreach (var premise in premises)
        {
            if (premise is Atom atom && !IsValueLink(atom))
                atoms.Add(layout.Of(atom));
            else
                parts.Add(CompilePart(premise, layout));
        }

        return new Body([.. atoms], [.. parts]);
    }

    private Part CompilePart(Premise premise, Layout layout) => premise switch
    {
        Atom link => new ValuePart(layout.Of(link.Subject), layout.Of(link.Object)),
        Condition condition when Magic.AsGuard(condition.Test, builtIn) is var (test, first, second) =>
            new GuardPart(test, layout.Of(first), layout.Of(second)),
        Condition condition => new FilterPart(RuleExpression.Compile(condition.Test, layout.Of, options)),
        Assignment assignment =>
            new BindPart(RuleExpression.Compile(assignment.Value, layout.Of, options), layout.TargetOf(assignment.Target)),
        _ when !StackGuard.HasRoom => StackGuard.OnFreshStack(rest => CompilePart(rest.premise, rest.layout), (premise, layout)),
        Negation negation => CompileNegation(negation, layout),
        _ => CompileAggregation((Rules.Aggregation)premise, layout),
    };

    // Each name of an outer variable is negated on its own, so its clique is expanded outside.
    private NegationPart CompileNegation(Negation negation, Layout layout)
    {
        var body = CompileBody(negation.Body, layout);
        int[] outer = [.. negation.SharedVariables().Distinct().Select(layout.Of)];
        var named = body.Parts.SelectMany(part => part is BindPart bind ? [.. bind.NeedsNames, bind.Target.Register] : part.NeedsNames);
        return new NegationPart(body, outer, [.. named.Intersect(outer)]);
    }

    private AggregationPart CompileAggregation(Rules.Aggregation aggregation, Layout layout) => new(
        CompileBody(aggregation.Body, layout),
        [.. aggregation.Keys.Distinct().Select(layout.Of)],
        [.. aggregation.Body.SelectMany(premise => premise.SharedVariables()).Except(aggregation.Keys).Select(layout.Of)],
        [
            .. aggregation.Aggregates.Select(aggregate => new AggregateValue(
                () => Accumulators.Create(aggregate, options.Limits),
                DependsOnOrder: aggregate.Function is not (AggregateFunction.Count or AggregateFunction.Min or AggregateFunction.Max),
                aggregate.Argument is null ? null : RuleExpression.Compile(aggregate.Argument, layout.Of, options),
                layout.TargetOf(aggregate.Target))),
        ]);
}
