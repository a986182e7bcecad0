using Idem;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.Mvc.RazorPages;

namespace Customers.Pages;

public sealed record Merge(string Record, string Proof, IEnumerable<Quad> Links);

public sealed class WhyModel(IKnowledgeGraph graph) : PageModel
{
    private static readonly Iri SameAs = new("http://www.w3.org/2002/07/owl#sameAs");

    private static readonly Dictionary<string, string> Prefixes = new()
    {
        [""] = "https://example.org/",
        ["crm"] = "https://crm.example/",
        ["shop"] = "https://shop.example/",
        ["support"] = "https://support.example/",
    };

    public Customer Customer { get; private set; } = new();

    public List<Merge> Merges { get; } = [];

    public IActionResult OnGet(string? id, CancellationToken cancellation)
    {
        // One snapshot, so that the proofs are about the customer that was found, whatever is written meanwhile.
        var snapshot = graph.Snapshot();
        if (id is null || snapshot.Find<Customer>(id) is not { } customer)
            return NotFound();

        Customer = customer;
        foreach (string record in customer.Records.Where(record => record != customer.Id))
        {
            var proof = snapshot.Explain(new Triple(new Iri(record), SameAs, new Iri(customer.Id)), cancellation);
            var links = proof.Asserted.Where(quad => quad.Predicate == SameAs);
            Merges.Add(new Merge(record, proof.ToString(ProofFormat.Tree, Prefixes), links));
        }

        return Page();
    }

    public async Task<IActionResult> OnPostAsync(string? from, string? to, CancellationToken cancellation)
    {
        if (from is null || to is null)
            return BadRequest();

        // The clique comes apart in this same write, with everything that followed from the link.
        await graph.RemoveAsync([new Triple(new Iri(from), SameAs, new Iri(to))], cancellation);
        return RedirectToPage("Index");
    }
}
