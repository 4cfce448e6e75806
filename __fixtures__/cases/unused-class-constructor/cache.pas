unit Cache;

{$mode objfpc}{$H+}

interface

type
  TCache = class
    class constructor Create;
  end;

implementation

class constructor TCache.Create;
begin
  WriteLn('cache');
end;

end.
