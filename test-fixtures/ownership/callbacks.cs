using Microsoft.AspNetCore.Builder;

class Callbacks
{
    void Registered(IApplicationBuilder app)
    {
        var log = new StreamReader(File.OpenRead("a")); // expect: DL201 info
        app.Run(context => log.ReadLineAsync());
    }

    void RunAtOnce(List<byte> bytes)
    {
        var file = File.Create("a"); // expect: DL201
        bytes.ForEach(each => file.WriteByte(each));
    }

    int Enumerated(int[] places)
    {
        var file = File.OpenRead("a"); // expect: DL201
        return places.Sum(place => file.ReadByte());
    }
}
