namespace Idem.Engine.Reasoning.Plans;

/// <summary>Takes each name of a clique in turn, for a builtin that can tell them apart.</summary>
internal sealed class Expand(int register, Planner rest) : Step
{
    public override bool Run(Matcher matcher)
    {
        foreach (int name in matcher.Expansion.Members(matcher.Registers[register]))
        {
            matcher.Tick();
            matcher.Names[register] = new Name(name);
            if (rest.Step.Run(matcher))
                return true;
        }

        return false;
    }
}

internal sealed class Guard(GuardPart part, Planner rest) : Step
{
    public override bool Run(Matcher matcher) =>
        part.Test(matcher, matcher.Registers[part.First], matcher.Registers[part.Second]) && rest.Step.Run(matcher);
}

/// <summary>From a term to its value.</summary>
internal sealed class ValueOf(ValuePart part, bool fills, Planner rest) : Step
{
    public override bool Run(Matcher matcher)
    {
        int value = matcher.Spellings.ValueOf(matcher.Registers[part.Term]);
        if (fills)
            matcher.Registers[part.Value] = value;
        return matcher.Registers[part.Value] == value && rest.Step.Run(matcher);
    }
}

/// <summary>From a value to each term that has it.</summary>
internal sealed class SpellingsOf(ValuePart part, Planner rest) : Step
{
    public override bool Run(Matcher matcher)
    {
        int value = matcher.Registers[part.Value];
        if (Try(value))
            return true;
        foreach (int spelling in matcher.Spellings.OthersOf(value))
        {
            if (Try(spelling))
                return true;
        }

        return false;

        bool Try(int term)
        {
            matcher.Registers[part.Term] = term;
            return rest.Step.Run(matcher);
        }
    }
}

internal sealed class Filter(Evaluator test, Planner rest) : Step
{
    public override bool Run(Matcher matcher) => test.IsTrue(matcher) && rest.Step.Run(matcher);
}

internal sealed class Bind(Evaluator value, Assigner target, Planner rest) : Step
{
    public override bool Run(Matcher matcher) => target.TryAssign(matcher, value.Evaluate(matcher)) && rest.Step.Run(matcher);
}

/// <summary>An expression at one point of a plan. For the <paramref name="compact"/> registers, any name will do.</summary>
internal readonly struct Evaluator(RuleExpression expression, int[] compact)
{
    public Term? Evaluate(Matcher matcher) => expression.Compiled.Evaluate(Named(matcher));

    public bool IsTrue(Matcher matcher) => expression.Compiled.Holds(Named(matcher));

    private Matcher Named(Matcher matcher)
    {
        foreach (int register in compact)
            matcher.Names[register] = new Name(matcher.Registers[register]);
        return matcher;
    }
}

/// <summary>Puts a computed value into a register, or checks it against what the register holds already.</summary>
internal readonly struct Assigner(Target target, bool hasId, bool hasName)
{
    public bool TryAssign(Matcher matcher, Term? value)
    {
        if (value is null || hasName)
            return value is not null && value.Equals(matcher[target.Register]);

        matcher.Names[target.Register] = new Name(0, value);
        if (hasId)
            return matcher.SameResource(matcher.Terms.Find(value), matcher.Registers[target.Register]);
        if (target.NeedsId)
            matcher.Registers[target.Register] = matcher.Expansion.Representative(matcher.IdOf(value));
        return true;
    }
}
