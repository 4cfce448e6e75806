unit Engine;

{$mode objfpc}{$H+}

interface

procedure Emit(const S: string);

implementation

uses
  Knot;

procedure Emit(const S: string);
begin
  WriteLn(S, Mark);
end;

end.
