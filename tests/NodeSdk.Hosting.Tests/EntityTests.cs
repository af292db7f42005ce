using System.Transactions;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Diagnostics;
using Microsoft.EntityFrameworkCore.Storage;
using NodeSdk.EntityFrameworkCore;

namespace NodeSdk.Hosting.Tests;

public class EntityTests : HostTest
{
    private const string CreatedOrder = "{'id':1,'total':5,'customer':{'name':'Ann'},'lines':[{'sku':'tea'}]}";
    private const string UpdatedOrder = "{'id':1,'total':7,'customer':{'name':'Ann'},'lines':[{'sku':'tea'}]}";

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task Create_update_and_delete_fire_with_only_what_was_opted_in(bool isAsync)
    {
        await StartShop();

        await Save(isAsync, shop => shop.Add(NewOrder()));
        await Save(isAsync, shop => shop.Set<Order>().Single().CardNumber = "hidden too");
        await Save(isAsync, shop => shop.Set<Order>().Single().Total = 7);
        await Save(isAsync, shop => shop.Remove(shop.Set<Order>().Single()));

        const string Expected = $$"""
            [
              { 'entityType':'order','operation':'created','entity':{{CreatedOrder}},'original':null,'changed':[] },
              { 'entityType':'order','operation':'updated','entity':{{UpdatedOrder}},'original':{'id':1,'total':5},'changed':['total'] },
              { 'entityType':'order','operation':'deleted','entity':{{UpdatedOrder}},'original':{'id':1,'total':7},'changed':[] }
            ]
            """;
        NodeValue[] runs = await Http.Completed(3);
        Assert.Equal(Value(Expected), NodeValue.CreateArray(runs.Select(run => run["outputs"]["trigger"])));
        Assert.DoesNotContain("hidden", Disk());
    }

    [Fact]
    public async Task A_soft_delete_is_a_delete_and_a_detached_update_has_its_original()
    {
        await StartShop();

        await Save(true, shop => shop.Add(NewOrder()));
        await Save(true, shop => shop.Update(new Order { Id = 1, Total = 9 }));
        await Save(true, shop => shop.Set<Order>().Single().IsDeleted = true);
        await Save(true, shop => shop.Remove(shop.Set<Order>().Single()));

        Assert.Equal(["created", "updated", "deleted"], await Fired());
        Assert.Equal(5, (await Http.Completed(3))[1]["outputs"]["trigger"]["original"]["total"]);
    }

    [Fact]
    public async Task Only_what_a_transaction_commits_fires()
    {
        await StartShop();
        using Shop shop = Open();

        await using (IDbContextTransaction rolledBack = await shop.Database.BeginTransactionAsync())
        {
            await Add(shop, 1);
            await rolledBack.RollbackAsync();
        }

        // This one is disposed of without a commit or a rollback.
        await using (await shop.Database.BeginTransactionAsync())
        {
            await Add(shop, 1);
        }

        using IDbContextTransaction kept = shop.Database.BeginTransaction();
        await Add(shop, 2);
        kept.CreateSavepoint("before");
        await Add(shop, 3);
        kept.RollbackToSavepoint("before");
        shop.Add(new Order { Id = 1 });
        await Assert.ThrowsAsync<DbUpdateException>(() => shop.SaveChangesAsync());
        await Add(shop, 4);
        Assert.Empty(await Fired());

        kept.Commit();
        NodeValue[] runs = await Http.Completed(2);
        Assert.Equal([2, 4], runs.Select(run => run["outputs"]["trigger"]["entity"]["total"].GetInt()).Order());
        Assert.Equal(2, (await Fired()).Length);
    }

    [Theory]
    [InlineData(true, 1)]
    [InlineData(false, 0)]
    public async Task An_ambient_transaction_fires_when_it_completes(bool isCompleted, int fired)
    {
        await StartShop();
        using Shop shop = Open();

        using (var scope = new TransactionScope(TransactionScopeAsyncFlowOption.Enabled))
        {
            await Add(shop, 1);
            Assert.Empty(await Fired());
            if (isCompleted)
            {
                scope.Complete();
            }
        }

        Assert.Equal(fired, (await Fired()).Length);
    }

    [Fact]
    public async Task Firing_can_be_suspended()
    {
        await StartShop();
        using Shop shop = Open();

        using (shop.SuspendEntityTriggers())
        {
            await Add(shop, 1);
        }

        await Add(shop, 2);

        Assert.Single(await Fired());
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task A_workflow_can_reject_a_save(bool isAsync)
    {
        await StartShop();
        string guard = GraphText(
            """
            {'id':'t','type':'core:entity','config':{'entity':'order','on':'beforeSave'},'x-trigger':{'when':'$.entity.total > 100'}},
            {'id':'no','type':'core:fail','config':{'message':'Too much.'}}
            """
        );
        await Http.Save("guard", guard);
        await Save(isAsync, shop => shop.Add(NewOrder()));

        EntityRejectedException rejection = await Assert.ThrowsAsync<EntityRejectedException>(() =>
            Save(isAsync, shop => shop.Set<Order>().Single().Total = 101)
        );

        Assert.Equal("Too much.", rejection.Error.Message);
        using Shop after = Open();
        Assert.Equal(5, after.Set<Order>().Single().Total);
        Assert.Equal(["created"], await Fired());

        Answer unknownEntity = await Http.TrySave("other", guard.Replace("\"order\"", "\"customer\""));
        Assert.Contains("It shows \"order\"", unknownEntity.Is(BadRequest).Detail);
    }

    private static Order NewOrder() =>
        new()
        {
            Total = 5,
            CardNumber = "hidden",
            Customer = new() { Name = "Ann", Password = "hidden" },
            Lines = [new() { Sku = "tea" }],
        };

    private static Task<int> Add(Shop shop, int total)
    {
        shop.ChangeTracker.Clear();
        shop.Add(new Order { Total = total });
        return shop.SaveChangesAsync();
    }

    private async Task StartShop()
    {
        Services = services =>
            services.AddEntityTrigger<Order>("order", order =>
                order
                    .Fields(o => o.Id, o => o.Total)
                    .Reference(o => o.Customer, c => c.Name)
                    .Collection(o => o.Lines, line => line.Sku)
                    .SoftDelete(o => o.IsDeleted)
            );
        const string Nodes = """
            {'id':'created','type':'core:entity','config':{'entity':'order','on':'created'}},
            {'id':'updated','type':'core:entity','config':{'entity':'order','on':'updated'}},
            {'id':'deleted','type':'core:entity','config':{'entity':'order','on':'deleted'}},
            {'id':'t','type':'core:value','config':{'value':'{{ trigger }}'}}
            """;
        await Start(GraphText(Nodes, "", "trigger=t.value"));
        using Shop shop = Open();
        await shop.Database.EnsureCreatedAsync();
    }

    private Shop Open() =>
        new(
            new DbContextOptionsBuilder()
                .UseSqlite($"Data Source={Folder["shop.db"]};Pooling=false")
                .ConfigureWarnings(warnings => warnings.Ignore(RelationalEventId.AmbientTransactionWarning))
                .UseEntityTriggers(Service<IServiceProvider>())
                .Options
        );

    private async Task Save(bool isAsync, Action<Shop> change)
    {
        using Shop shop = Open();
        change(shop);
        if (isAsync)
        {
            await shop.SaveChangesAsync();
        }
        else
        {
            shop.SaveChanges();
        }
    }

    /// <summary>Lists the trigger of each run so far, oldest first.</summary>
    private async Task<string[]> Fired() => [.. (await Http.Runs("workflow=w")).Select(run => run["trigger"].GetString())];

    private sealed class Shop(DbContextOptions options) : DbContext(options)
    {
        protected override void OnModelCreating(ModelBuilder modelBuilder) =>
            modelBuilder.Entity<Order>().HasMany(order => order.Lines).WithOne().OnDelete(DeleteBehavior.Cascade);
    }

    private sealed class Order
    {
        public int Id { get; set; }

        public int Total { get; set; }

        public string CardNumber { get; set; } = "";

        public bool IsDeleted { get; set; }

        public Customer? Customer { get; set; }

        public List<Line> Lines { get; set; } = [];
    }

    private sealed class Customer
    {
        public int Id { get; set; }

        public string Name { get; set; } = "";

        public string Password { get; set; } = "";
    }

    private sealed class Line
    {
        public int Id { get; set; }

        public string Sku { get; set; } = "";
    }
}
