program Main;

{$mode objfpc}{$H+}

uses
  Quiet;

var
  F: Text;

begin
  TryChDir('/no/such/folder');
  WriteLn(IOResult <> 0, Length(Cut(StringOfChar('x', 300))));
  Assign(F, '/no/such/file');
  TryReset(F);
  WriteLn(IOResult <> 0);
end.
