using static Idem.Linq.Tests.QueryCase;

namespace Idem.Linq.Tests;

public static class JoinCases
{
    private static readonly Card[] Cards =
        [new() { Title = "Oslo", Number = 1 }, new() { Title = "Bern", Number = 2 }, new() { Title = "Oslo" }];

    public static QueryCase[] All { get; } =
    [
        Same(d => from p in d.People from c in d.Companies select new { p.Id, c.Name }),
        Same(d => from p in d.People from c in d.Companies where p.City == c.City select new { p.Id, c.Name }),
        Same(d => from p in d.People from c in d.Companies where p.Name == c.Name select new { p.Id, c.Founded }),
        Same(d => from p in d.People from c in d.Companies where p.Employer == c && c.City == "Oslo" select p),
        Same(d => from p in d.People from q in d.People where p.Knows.Contains(q) && q.Age > p.Age select new { p.Id, q.Age }),
        Same(d => from p in d.People from s in d.Students where p == s select s.Year),
        Same(d => from p in d.People join c in d.Companies on p.City equals c.City select new { p.Id, c.Name }),
        Same(d => from p in d.People join c in d.Companies on p.Name equals c.Name select new { p.Id, c.Founded }),
        Same(d => from p in d.People join c in d.Companies on p.Employer equals c select new { p.Id, c.Name }),
        Same(d => from c in d.Companies join p in d.People on c equals p.Employer where p.Active select new { p.Id, c.Name }),
        Same(d => from p in d.People join s in d.Students on p.Id equals s.Id select s),
        Same(d => from p in d.People join q in d.People on p.Manager equals q.Manager select new { A = p.Id, B = q.Id }),
        Same(d => from p in d.People join q in d.People on p.Age equals q.Age + 5 select new { A = p.Id, B = q.Id }),
        Same(d => from p in d.People join q in d.People on p.Salary equals q.Salary where p.Score > q.Score select p.Id + q.Id),
        Same(d => from p in d.People join q in d.People on new { p.Name, p.Active } equals new { q.Name, q.Active } select p.Id + q.Id),
        Same(d => from p in d.People join q in d.People on p.City.ToLower() equals q.City.ToLower() where p.Age == 20 select q.Id),
        Same(d => from p in d.People join c in d.Companies on p.City equals c.City join s in d.Students on c equals s.Employer select s.Id),
        Same(d => from p in d.People join card in Cards on p.City equals card.Title select new { p.Id, card.Number }),
        Same(d => from p in d.People from n in new[] { 1, 2 } where p.Score == n select new { p.Id, n }),
        Same(d => from p in d.People join c in d.Companies.OrderBy(x => x.Founded).Take(2) on p.City equals c.City select p.Id),
        Same(d =>
            d.People.Join(d.Companies.Select(c => new { c.City, c.Revenue }), p => p.City, c => c.City, (p, c) => c.Revenue + p.Score)),
        InOrder(
            d => d.People.OrderBy(p => p.Id).Join(d.Companies.OrderByDescending(c => c.Name), p => p.City, c => c.City, (p, c) => c.Name)),
        InOrder(d => from p in d.People join c in d.Companies on p.City equals c.City orderby c.Name, p.Id descending select p.Id),
        Means(
            d => d.People.Join(d.People, p => p.Manager!.Id, m => m.Id, (p, m) => m),
            d => d.People.Select(p => p.Manager).Where(m => m != null)),
        Same(d => from c in d.Companies join p in d.People on c.City equals p.City into locals select new { c.Name, locals }),
        Same(d => from c in d.Companies join p in d.People on c equals p.Employer into staff select new { c.Name, N = staff.Count() }),
        Same(d => from c in d.Companies join p in d.People on c.City equals p.City into g
            where g.Any(p => p.Active) select g.Sum(p => p.Age)),
        Same(d =>
            d.Companies.GroupJoin(d.People, c => c.Name, p => p.Name, (c, g) => new { c.Founded, Ids = g.Select(p => p.Id).ToList() })),
        Same(d => from p in d.People join c in d.Companies on p.City equals c.City into g from c in g select new { p.Id, c.Name }),
        Same(d => from p in d.People join c in d.Companies on p.City equals c.City into g
            from c in g.DefaultIfEmpty() select new { p.Id, c }),
        Same(d => from p in d.People join c in d.Companies on p.City equals c.City into g
            from c in g.DefaultIfEmpty() where c == null select p),
        Same(d => from c in d.Companies join p in d.People on c equals p.Employer into g from p in g.DefaultIfEmpty() select new { c, p }),
        Same(d =>
            from c in d.Companies from p in d.People.Where(p => p.City == c.City && p.Active).DefaultIfEmpty() select new { c.Name, p }),
        Same(d => from c in d.Companies from n in c.Staff.Select(s => new { s.Score }).DefaultIfEmpty() select n == null ? -9 : n.Score),
        Same(d => from c in d.Companies from n in c.Staff.Select(s => s.Score).DefaultIfEmpty() select n),
        Same(d => from c in d.Companies from n in c.Staff.Select(s => c.Name).DefaultIfEmpty("none") select n),
        Same(d => d.People.LeftJoin(d.Companies, p => p.City, c => c.City, (p, c) => new { p.Id, c })),
        Same(d => d.People.LeftJoin(d.Companies, p => p.Employer, c => c, (p, c) => c == null ? "none" : c.Name)),
        Same(d =>
            d.People.LeftJoin(d.Companies, p => p.City, c => c.City, (p, c) => new { p, c }).Where(x => x.c != null && x.c.Name == "Cog")),
        Same(d => d.People.LeftJoin(d.Students, p => p, s => s.Tutor, (p, s) => s).Select(s => s == null ? -1 : s.Knows.Count)),
        Same(d => d.People.RightJoin(d.Companies, p => p.City, c => c.City, (p, c) => new { p, c.Name })),
        Same(d => d.Companies.LeftJoin(d.People.GroupBy(p => p.City), c => c.City, g => g.Key, (c, g) => g == null ? -1 : g.Count())),
        Same(d => d.People.Where(p => p.Age > 99).DefaultIfEmpty()),
        Same(d => d.People.Where(p => p.Age > 99).Select(p => p.Score).DefaultIfEmpty(7).Max()),
        Same(d => d.People.Where(p => p.Age > 99).DefaultIfEmpty().GroupBy(p => p == null).Select(g => new { g.Key, N = g.Count() })),
    ];
}
