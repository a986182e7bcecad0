using Idem;

var builder = WebApplication.CreateBuilder(args);

// A link that you remove stays removed after a restart. Delete customers.db to begin again.
builder.Services
    .AddKnowledgeGraph(options => options.UseSqlite(builder.Configuration["Store"]!))
    .LoadOnStart("data/");

// Razor encodes all text, and accepts a form only with the token of a page that it served.
builder.Services.AddRazorPages();

var app = builder.Build();
app.UseStaticFiles();
app.MapRazorPages();
app.MapSparql("/sparql");
app.MapHealthChecks("/health");
app.Run();
