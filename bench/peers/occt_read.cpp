// occt_read MODEL
// Reads an IGES or STEP file into Open CASCADE's shapes, and prints the seconds that took and the number of faces.
#include <IGESControl_Reader.hxx>
#include <Message.hxx>
#include <Message_Messenger.hxx>
#include <STEPControl_Reader.hxx>
#include <TopExp_Explorer.hxx>

#include <chrono>
#include <cstdio>
#include <cstring>

static int measure(XSControl_Reader &reader, const char *path) {
    auto start = std::chrono::steady_clock::now();
    if (reader.ReadFile(path) != IFSelect_RetDone) return 1;
    reader.TransferRoots();
    TopoDS_Shape shape = reader.OneShape();
    std::chrono::duration<double> taken = std::chrono::steady_clock::now() - start;
    int faces = 0;
    for (TopExp_Explorer face(shape, TopAbs_FACE); face.More(); face.Next()) faces++;
    std::printf("%.6f %d\n", taken.count(), faces);
    return 0;
}

int main(int argc, char **argv) {
    const char *suffix = argc == 2 ? std::strrchr(argv[1], '.') : nullptr;
    if (!suffix) return 1;
    Message::DefaultMessenger()->ChangePrinters().Clear();
    if (suffix[1] == 's' || suffix[1] == 'S') {
        STEPControl_Reader reader;
        return measure(reader, argv[1]);
    }
    IGESControl_Reader reader;
    reader.SetReadVisible(true);
    return measure(reader, argv[1]);
}
