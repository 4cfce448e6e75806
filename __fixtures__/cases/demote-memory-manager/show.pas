unit Show;

{$mode objfpc}{$H+}

interface

uses
  cmem, Classes;

var
  List: TList;

procedure Run;

implementation

procedure Run;
begin
  List := TList.Create;
  List.Free;
end;

end.
