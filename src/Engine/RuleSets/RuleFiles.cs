using Idem.Engine.Formats.Syntax;
using Idem.Engine.Reasoning.Programs;

namespace Idem.Engine.RuleSets;

/// <summary>The rule files beside this one, each parsed and compiled when a graph first needs it.</summary>
internal static class RuleFiles
{
    private static readonly Lazy<RuleSet> OwlRl = Read("owl-rl.dlog");
    private static readonly Lazy<RuleSet> Rdfs = Read("rdfs.dlog");
    private static readonly Lazy<RuleSet> EquivalentTerms = Read("equivalent-terms.dlog");
    private static readonly Lazy<RuleSet> Constraints = Read("equality.dlog", isEquality: true);
    private static readonly Lazy<RuleSet> Axioms = Read("axioms.dlog", isEquality: true);
    private static readonly Lazy<RuleSet> Reflexivity = Read("reflexivity.dlog", isEquality: true);
    private static readonly Lazy<RuleSet> RdfsReflexivity = Read("rdfs-reflexivity.dlog", isEquality: true);

    public static BuiltInRules For(KnowledgeGraphOptions options)
    {
        bool hasEquality = options.Equality != Idem.Equality.Off;
        bool isReflexive = hasEquality && options.ReflexiveSameAs;
        bool byAxioms = options.Equality == Idem.Equality.Axioms;
        List<RuleSet> sets = [];
        Include(OwlRl, options.Reasoning == Idem.Reasoning.OwlRl);
        Include(Rdfs, options.Reasoning == Idem.Reasoning.Rdfs);
        Include(RdfsReflexivity, options.Reasoning == Idem.Reasoning.Rdfs && isReflexive);
        Include(EquivalentTerms, options.MergeEquivalentTerms);
        Include(Constraints, hasEquality);
        Include(Axioms, byAxioms);
        Include(Reflexivity, byAxioms && isReflexive);
        return new BuiltInRules(sets, isReflexive && !byAxioms ? Reflexivity : null);

        void Include(Lazy<RuleSet> set, bool condition)
        {
            if (condition)
                sets.Add(set.Value);
        }
    }

    private static Lazy<RuleSet> Read(string file, bool isEquality = false) => new(() =>
    {
        using var reader = new StreamReader(typeof(RuleFiles).Assembly.GetManifestResourceStream(file)!);
        return new RuleSet(RuleParser.Parse(reader.ReadToEnd(), file, new KnowledgeGraphOptions(), builtIn: true), isEquality);
    });
}
