unit Show;

{$mode objfpc}{$H+}

interface

uses
  Log, Holder;

var
  Kind: TKind;

procedure Run;

implementation

type
  TThing = class(TInterfacedObject)
    destructor Destroy; override;
  end;

destructor TThing.Destroy;
begin
  WriteLn(State);
end;

procedure Run;
begin
  Held := TThing.Create;
end;

end.
