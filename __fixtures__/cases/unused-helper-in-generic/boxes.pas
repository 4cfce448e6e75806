unit Boxes;

{$mode objfpc}{$H+}

interface

uses
  SysUtils;

type
  generic TBox<T> = class
    class procedure Show(Value: T);
  end;

implementation

class procedure TBox.Show(Value: T);
begin
  WriteLn(Value.ToString);
end;

end.
