using Idem.Engine.Formats.Syntax;
using Idem.Engine.Rules;

namespace Idem;

/// <summary>Adds, removes and lists the user's rules. Two rules are the same if they differ only in name, prefixes and layout.</summary>
public static class GraphRules
{
    /// <summary>Adds rules, and returns when their inferences are in place.</summary>
    /// <exception cref="SyntaxException">A rule cannot be read or is not safe. None is added.</exception>
    /// <exception cref="WriteRefusedException">The rules would have a cycle through negation or aggregation.</exception>
    /// <exception cref="LimitExceededException">A rule goes on inventing values.</exception>
    public static Task<WriteResult> AddRulesAsync(
        this IKnowledgeGraph graph, string rules, CancellationToken cancellationToken = default) =>
        graph.WriteAsync(transaction => Task.FromResult(transaction.AddRules(rules)), cancellationToken);

    /// <summary>Removes rules, and whatever followed only from them. A rule that is not in force is passed over.</summary>
    /// <exception cref="SyntaxException">A rule cannot be read. None is removed.</exception>
    public static Task<WriteResult> RemoveRulesAsync(
        this IKnowledgeGraph graph, string rules, CancellationToken cancellationToken = default) =>
        graph.WriteAsync(transaction => Task.FromResult(transaction.RemoveRules(rules)), cancellationToken);

    /// <summary>Adds rules, and returns how many were new.</summary>
    /// <exception cref="SyntaxException">A rule cannot be read or is not safe. None is added, and the transaction stays usable.</exception>
    public static int AddRules(this GraphTransaction transaction, string rules)
    {
        var parsed = Parse(transaction, rules);
        return transaction.AddRules(parsed);
    }

    /// <summary>Removes rules, and returns how many were in force.</summary>
    /// <exception cref="SyntaxException">A rule cannot be read. None is removed, and the transaction stays usable.</exception>
    public static int RemoveRules(this GraphTransaction transaction, string rules)
    {
        var parsed = Parse(transaction, rules);
        return transaction.RemoveRules(parsed);
    }

    /// <summary>The rules that were added, in the order of their text. Built-in rules and SWRL rules in the data are not listed.</summary>
    public static IReadOnlyList<GraphRule> GetRules(this IGraphSource source)
    {
        ArgumentNullException.ThrowIfNull(source);
        return [.. source.Snapshot().Rules.Values.OrderBy(rule => rule.Text, StringComparer.Ordinal).Select(rule => new GraphRule(rule))];
    }

    private static IReadOnlyList<Rule> Parse(GraphTransaction transaction, string rules)
    {
        ArgumentNullException.ThrowIfNull(transaction);
        ArgumentNullException.ThrowIfNull(rules);
        return RuleParser.Parse(rules, "rules", transaction.Write.Options);
    }
}

/// <summary>A rule that is in force.</summary>
public sealed record GraphRule
{
    internal GraphRule(Rule rule) => (Name, Text) = (rule.Name, rule.Text);

    /// <summary>
    /// What proofs, profiles and errors call it: <c>file:line</c>, or the name in a <c># rule: NAME</c> comment before it.
    /// </summary>
    public string Name { get; }

    /// <summary>The rule on one line, with full IRIs. It can be added to another graph, or removed from this one.</summary>
    public string Text { get; }

    /// <summary>The <see cref="Text"/>.</summary>
    public override string ToString() => Text;
}
