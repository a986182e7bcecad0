using Idem.Benchmarks.Harness;
using Idem.Benchmarks.Workloads;
using static Idem.Benchmarks.Harness.Report;

namespace Idem.Benchmarks.Suites;

/// <summary>
/// What the whole OWL 2 RL rule set costs beside rules written for one ontology, and on an ontology that is mostly schema.
/// </summary>
internal static class OwlRl
{
    public static async Task RunAsync(Bench bench)
    {
        var university = University.Create(bench.Cache, bench.Scaled(20));
        string[] building = [Checkout.Data("brick/Brick-1.1.ttl"), Checkout.Data("brick/ACAD.ttl")];
        string[][] inputs = [WholeProcess.UnderItsRules(university), [university.DataFile], building];
        var runs = await bench.MediansAsync(
            Array.ConvertAll<string[], Func<Task<ToolRun>>>(inputs, input => () => bench.Tool.MaterializeAsync(input)), run => run.Seconds);
        var (rules, owl, brick) = (runs[0], runs[1], runs[2]);

        string students = $"?x a <{University.Namespace}Student>";
        long underRules = await bench.Tool.CountAsync(students, WholeProcess.UnderItsRules(university));
        Bench.Agree("Students under OWL 2 RL", await bench.Tool.CountAsync(students, university.DataFile), "LUBM_L", underRules);
        var brickUnderAxioms = await bench.Tool.MaterializeAsync([.. building, "--equality", "axioms"]);
        Bench.Agree("Brick", brick.ExpandedTriples, "Axioms", brickUnderAxioms.ExpandedTriples);

        Table(
            "OWL 2 RL",
            ["Workload", "Asserted", "Stored", "Whole process", "Reasoning"],
            [Row("University, LUBM_L", rules), Row("University, OWL 2 RL", owl), Row("Brick 1.1 with ACAD, OWL 2 RL", brick)]);
        bench.Report.AtMost("University: OWL 2 RL over LUBM_L, whole process", owl.Seconds / rules.Seconds, 1.5);
        bench.Report.AtMost("OWL 2 RL: Brick over University, whole process", brick.Seconds / owl.Seconds, 1.0 / 3);
    }

    private static string[] Row(string name, ToolRun run) =>
        [name, Count(run.AssertedTriples), Count(run.StoredTriples), Time(run.Seconds), Time(run.ReasonSeconds)];
}
