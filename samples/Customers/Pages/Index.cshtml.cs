using Idem;
using Idem.Linq;
using Microsoft.AspNetCore.Mvc.RazorPages;

namespace Customers.Pages;

public sealed class IndexModel(IKnowledgeGraph graph) : PageModel
{
    public List<Customer> Customers { get; private set; } = [];

    public async Task OnGetAsync(CancellationToken cancellation) =>
        Customers = await graph.Query<Customer>().OrderBy(customer => customer.Id).Take(100).ToListAsync(cancellation);
}
