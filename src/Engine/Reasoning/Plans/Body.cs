using System.Runtime.CompilerServices;
using Idem.Engine.Expressions;
using Idem.Engine.Facts;

namespace Idem.Engine.Reasoning.Plans;

/// <summary>An atom, as the three registers that hold its terms. Register 0 always holds 0, the wildcard.</summary>
internal readonly record struct Slots(int Subject, int Predicate, int Object)
{
    public int[] All => [Subject, Predicate, Object];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Fact Read(int[] registers) => new(registers[Subject], registers[Predicate], registers[Object]);

    /// <summary>The pattern with these constants, and wildcards for the other registers.</summary>
    public Fact Fill(int[] constants) => new(TermIn(Subject, constants), TermIn(Predicate, constants), TermIn(Object, constants));

    public Slots Select(Func<int, int> map) => new(map(Subject), map(Predicate), map(Object));

    private static int TermIn(int register, int[] constants) => register < constants.Length ? constants[register] : 0;
}

/// <summary>A conjunction over registers: atoms, and the parts that are computed rather than looked up.</summary>
internal sealed record Body(Slots[] Atoms, Part[] Parts)
{
    /// <summary>The bodies of the negations and aggregations directly in this one.</summary>
    public IEnumerable<Body> Nested => Parts.OfType<NestedPart>().Select(part => part.Body);

    /// <summary>This body and every one below it.</summary>
    public List<Body> Scopes
    {
        get
        {
            List<Body> scopes = [this];
            for (int next = 0; next < scopes.Count; next++)
            {
                if (scopes[next].Parts.Length > 0)
                    scopes.AddRange(scopes[next].Nested);
            }

            return scopes;
        }
    }
}

/// <param name="Reads">The registers that must be bound before the part can run.</param>
/// <param name="NeedsNames">Those of them whose names it can tell apart, so that their cliques must be expanded.</param>
internal abstract record Part(int[] Reads, int[] NeedsNames);

/// <summary>A test on ids that gives the same answer for every name of a clique.</summary>
internal delegate bool TermTest(Matcher matcher, int first, int second);

internal sealed record GuardPart(TermTest Test, int First, int Second) : Part([First, Second], []);

/// <summary>Relates a term to its value, as <see cref="Spellings"/> numbers values. It runs in either direction.</summary>
internal sealed record ValuePart(int Term, int Value) : Part([], []);

internal sealed record FilterPart(RuleExpression Test) : Part(Test.Reads, Test.NeedsNames);

/// <summary>Where a computed value goes. It is given an id only if an atom or the head needs one.</summary>
internal readonly record struct Target(int Register, bool NeedsId);

internal sealed record BindPart(RuleExpression Value, Target Target) : Part(Value.Reads, Value.NeedsNames);

internal abstract record NestedPart(Body Body, int[] Reads, int[] NeedsNames) : Part(Reads, NeedsNames);

internal sealed record NegationPart(Body Body, int[] Reads, int[] NeedsNames) : NestedPart(Body, Reads, NeedsNames);

/// <summary>Groups the matches of a body by the keys in <see cref="Part.Reads"/>. Two matches differ if some local differs.</summary>
internal sealed record AggregationPart(Body Body, int[] Reads, int[] Locals, AggregateValue[] Values) : NestedPart(Body, Reads, []);

internal sealed record AggregateValue(Func<IAccumulator> CreateAccumulator, bool DependsOnOrder, RuleExpression? Argument, Target Target);
